# seed 1
# A person who set out while the only door was blocked walked at the wall for ever.
version: 1
site: {size: [6, 4], walls: [[2.9, 0, 3.1, 3]]}
regions:
  ward: {circle: [5.35, 0.6, 0.35]}
visitors:
  person: {radius: 0.22, speed: 1}
robots:
  r0: {start: [5.35, 0.6, 0]}
simulation:
  duration: 3600
  orders:
    - {at: 0, reference: job0, visit: ward}
  paths:
    - {visitor: person, reacts: true, points: [[1, 1.5, 1], [4, 4.5, 1]]}
  faults:
    - {at: 0, for: 4, block: [2.7, 3, 3.3, 4]}
