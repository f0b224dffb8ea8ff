# A delivery by lift: a porter takes medicines from the pharmacy, through its door, up to the
# ward, while a second robot brings linen down. They take turns at the lift.
version: 1
site:
  levels:
    ground:
      size: [9, 5]
      walls: [[3, 0, 3.2, 1], [3, 2, 3.2, 3], [0, 3, 3.2, 3.2], [7.4, 0, 9, 1.7], [7.4, 3.3, 9, 5]]
    first:
      size: [9, 5]
      walls: [[3.5, 0, 3.7, 3], [3.5, 4, 3.7, 5], [7.4, 0, 9, 1.7], [7.4, 3.3, 9, 5]]
doors:
  pharmacy: {level: ground, line: [3.1, 1, 3.1, 2], seconds: 3}
  ward: {level: first, line: [3.6, 3, 3.6, 4], seconds: 2}
lifts:
  main: {rect: [7.4, 1.7, 9, 3.3], levels: [ground, first], seconds: 6}
regions:
  counter: {level: ground, rect: [0.5, 0.5, 1.7, 2.5]}
  laundry: {level: ground, rect: [0.5, 3.6, 2.5, 4.7]}
  beds: {level: first, rect: [0.5, 2.5, 2.3, 4.5]}
  linen: {level: first, rect: [4.2, 0.3, 5.6, 1.3]}
robots:
  porter: {level: ground, start: [4.5, 1.5, 3.14]}
  runner: {level: first, start: [5.5, 3.8, -1.57]}
simulation:
  duration: 240
  orders:
    - {robot: porter, stops: [{visit: counter, do: load, dwell: 2}, {visit: beds, do: unload, dwell: 2}]}
    - {at: 10, robot: runner, stops: [{visit: linen, do: load, dwell: 2}, {visit: laundry, do: unload, dwell: 2}]}
