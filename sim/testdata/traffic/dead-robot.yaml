# A robot's agent dies in one of two corridors. The robot behind it backs out and takes the other.
version: 1
site: {size: [9, 3], walls: [[2, 0.6, 7, 2.4]]}
regions: {east: {circle: [8, 0.5, 0.25]}, bay: {circle: [8.5, 1.5, 0.25]}}
robots: {a: {start: [2.5, 0.3]}, b: {start: [1, 0.3]}}
simulation:
  duration: 100
  orders: [{at: 0, robot: a, visit: bay}, {at: 0, robot: b, visit: east}]
  faults: [{at: 6, kill: a, for: 70}]
