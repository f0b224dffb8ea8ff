# A fleet to start from: two robots, a workshop behind a door, and a person whom ada leaves it to.
# Metres, seconds and radians; x runs right and y up.
version: 1

site:
  size: [7, 4]                # or your own Nav2 map:  map: floor.yaml
  walls:                      # solid rectangles: x0, y0, x1, y1
    - [4.5, 0, 4.6, 1.4]
    - [4.5, 2.6, 4.6, 4]

regions:                      # the places that orders and rules name
  workshop: {rect: [4.6, 0, 7, 4]}
  bench: {circle: [5.6, 2, 0.35]}
  store: {circle: [1, 3, 0.35]}
  dock: {circle: [1, 0.8, 0.35], exclusive: true}   # one robot at a time

visitors:                     # seen, but not controlled
  person: {radius: 0.25, speed: 1}

robots:                       # TurtleBot4s
  ada:
    start: [3, 2, 0]          # x, y, heading
    assume: ["G F !at(person, workshop)"]           # the person leaves now and then
    guarantee: ["G !(at(self, workshop) & at(person, workshop))"]
  bo:
    start: [2.2, 0.8, 1.57]

simulation:                   # only for `hedge sim` and `hedge up`
  duration: 120
  orders:
    - {at: 0, robot: ada, visit: bench, dwell: 2}
    - {at: 0, visit: store}   # without a robot, whichever is there soonest
  paths:                      # t, x, y
    - {visitor: person, points: [[0, 6.4, 3.4], [8, 6.4, 0.6]]}
