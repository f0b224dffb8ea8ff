# One person stands in the only door for a while; another stands on the straight way for good.
version: 1
site: {size: [9, 4], walls: [[3, 0, 3.2, 1.6], [3, 2.4, 3.2, 4]]}
regions: {far: {circle: [8, 2, 0.25]}}
visitors: {person: {radius: 0.25, speed: 1.5}}
robots: {a: {start: [1, 2]}}
simulation:
  duration: 70
  noise: 0.02
  latency: 0.1
  orders: [{at: 0, robot: a, visit: far}]
  paths:
    - {visitor: person, points: [[0, 3.1, 2], [20, 3.1, 2], [21, 3.9, 2], [23, 3.9, 3.6], [70, 3.9, 3.6]]}
    - {visitor: person, points: [[0, 6, 2], [70, 6, 2]]}
