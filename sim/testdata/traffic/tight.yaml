# A way half a metre wide, with a bend, off the lattice.
version: 1
site: {size: [7, 4], walls: [[2, 0, 5, 0.73], [2, 1.23, 3.27, 4], [3.77, 0.73, 5, 2.55], [3.27, 3.05, 5, 4]]}
regions: {west: {circle: [1, 3, 0.25]}, east: {circle: [6, 1, 0.25]}}
robots: {a: {start: [1, 1, 0]}, b: {start: [6, 3, 3.1]}}
simulation:
  duration: 120
  noise: 0.02
  latency: 0.1
  orders: [{at: 0, robot: a, visit: east}, {at: 0, robot: b, visit: west}]
