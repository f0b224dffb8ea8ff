# Two robots swap ends of a corridor whose only passing place is a siding near one end.
version: 1
site: {size: [10, 1.3], walls: [[0, 0.6, 2, 1.3], [2.6, 0.6, 10, 1.3]]}
regions: {west: {circle: [0.4, 0.3, 0.25]}, east: {circle: [9.6, 0.3, 0.25]}}
robots: {a: {start: [5, 0.3, 0]}, b: {start: [7, 0.3, 3.1]}}
simulation:
  duration: 120
  noise: 0.02
  latency: 0.1
  orders: [{at: 0, robot: a, visit: east}, {at: 0, robot: b, visit: west}]
