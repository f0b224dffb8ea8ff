# seed 1
# A robot and a person meet in a doorway that is too narrow for both, and each waits for the other.
version: 1
site: {size: [6, 3], walls: [[2.9, 0, 3.1, 1.14], [2.9, 1.86, 3.1, 3]]}
regions:
  ward: {circle: [5.35, 2.35, 0.35]}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8}
visitors:
  person: {radius: 0.22, speed: 1}
robots:
  r0: {model: tug, start: [2.9, 1.5, 0]}
simulation:
  duration: 3600
  orders:
    - {at: 2, reference: job0, visit: ward}
  paths:
    - {visitor: person, reacts: true, points: [[0, 3.7, 1.5], [5, 1, 1.5]]}
  faults:
    - {at: 0, for: 5, estop: r0}
