# seed 68
# A block was put down in front of a robot whose wheels had yet to follow its commands.
version: 1
site:
  {size: [6, 6], walls: [[4.86, 2.90, 6.00, 3.10], [3.00, 2.90, 4.14, 3.10], [2.90, 4.86, 3.10, 6.00], [2.90, 3.00, 3.10, 4.14], [1.86, 2.90, 3.00, 3.10], [0.00, 2.90, 1.14, 3.10], [2.90, 1.86, 3.10, 3.00], [2.90, 0.00, 3.10, 1.14]]}
regions:
  s0: {circle: [0.65, 3.65, 0.35], exclusive: true}
  s2: {circle: [0.65, 5.35, 0.35]}
  s3: {circle: [2.35, 0.65, 0.35], exclusive: true}
  charger0: {circle: [5.35, 0.65, 0.35], charger: true}
  charger1: {circle: [2.35, 3.65, 0.35], charger: true, exclusive: true}
  room1: {rect: [3.00, 0.00, 6.00, 3.00]}
  room2: {rect: [0.00, 3.00, 3.00, 6.00]}
models:
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1}
signals:
  call: {by: operator}
rules:
  assume: ["G F !at(person, room1)"]
robots:
  r1: {model: runner, start: [5.35, 5.35, -1.9], charge: 46, guarantee: ["G (call -> F at(self, s0))"]}
  r2: {model: turtlebot4, start: [3.65, 5.35, -2.6]}
simulation:
  duration: 3600
  confirm: 4
  lag: 0.2
  orders:
    - {at: 2, reference: job2, stops: [{visit: s2, do: load, confirm: true}, {visit: s3, do: unload, dwell: 1}], model: turtlebot4}
  signals: [{at: 3, set: call}, {at: 6, clear: call}]
  faults:
    - {at: 4, for: 35, block: [2.70, 4.20, 3.30, 4.80]}
# operator {"at":5.1,"do":"apply"}
