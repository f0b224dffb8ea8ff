# Two robots want one gate, while every part fails in turn.
version: 1
site: {size: [4, 3]}
regions:
  gate: {rect: [1.5, 0, 2.5, 3], exclusive: true}
  east: {circle: [3.2, 1, 0.3]}
  west: {circle: [0.8, 2, 0.3]}
robots:
  a: {start: [1, 1, 0]}
  b: {start: [3, 2, 3.14]}
simulation:
  duration: 24
  orders: [{at: 0, robot: a, visit: east}, {at: 0, robot: b, visit: west}]
  faults:
    - {at: 5.3, cut: a, for: 4}
    - {at: 7.5, kill: b, for: 1}
    - {at: 11.1, kill: context, for: 2}
    - {at: 15.2, kill: broker, for: 2}
    - {at: 18, cut: b, for: 2}
    - {at: 19.5, kill: b, for: 1}
