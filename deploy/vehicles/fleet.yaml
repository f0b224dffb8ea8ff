# Two VDA 5050 vehicles and two TurtleBot4s take turns in a one-lane passage: see docs/vda5050.md.
version: 1

site:
  size: [14, 7]
  walls:
    - [5.5, 0, 8.5, 2.7]
    - [5.5, 4.3, 8.5, 7]

models:
  tug: {radius: 0.45, speed: 1, turn: 1.2, acceleration: 0.7}

regions:
  goods-in: {circle: [1.5, 5.5, 0.5]}
  packing: {circle: [12.5, 1.5, 0.5], exclusive: true}
  racks: {circle: [12.5, 5.5, 0.5], heading: 0}

robots:
  ada: {start: [4.5, 0.5, 1.57]}
  bo: {start: [9.5, 6.5, -1.57]}
  tug1: {start: [2, 1.5, 0], model: tug, vda5050: {manufacturer: example, serial: "0001"}}
  tug2: {start: [11, 3.5, 3.14], model: tug, vda5050: {manufacturer: example, serial: "0002", version: "3.0"}}

simulation:
  orders:
    - {at: 1, robot: tug1, visit: packing, dwell: 2}
    - {at: 1, robot: ada, visit: packing, dwell: 2}
    - {at: 1, robot: tug2, stops: [{visit: goods-in, do: load}, {visit: racks, do: unload}]}
