# Furniture shuts the near door, and table legs and a box by the wall lie on the way round.
version: 1
site: {size: [8, 6], walls: [[4, 0, 4.2, 0.7], [4, 1.5, 4.2, 4.5], [4, 5.3, 4.2, 6]]}
regions: {far: {circle: [7, 1, 0.25]}}
robots: {a: {start: [1, 1]}}
simulation:
  duration: 100
  noise: 0.02
  latency: 0.1
  obstacles: [[4.2, 0.5, 4.8, 1.7], [3.3, 2.8, 3.34, 2.84], [3.6, 3.5, 3.64, 3.54], [5.2, 3.2, 5.24, 3.24], [4.2, 3.9, 4.32, 4.5], [6, 1.8, 7.5, 2]]
  orders: [{at: 0, robot: a, visit: far}]
