# What `hedge up` runs when it is given no file.
version: 1
site:
  size: [8, 5]
  walls: [[5, 0, 5.1, 2.1], [5, 2.8, 5.1, 5]]
regions:
  lab: {rect: [5.1, 0, 8, 5]}
  desk: {circle: [1, 4, 0.35]}
  shelf: {circle: [7, 4, 0.35]}
  dock: {circle: [1, 1, 0.35], exclusive: true}
robots:
  ada:
    start: [2, 1, 0]
    guarantee: ["G F at(self, desk)", "G F at(self, shelf)"]
  bo:
    start: [7, 1, 3.1]
simulation:
  orders:
    - {at: 0, robot: bo, visit: dock, dwell: 2}
