# seed 1057
version: 1
site:
  {size: [9, 6], walls: [[0.00, 0.00, 1.00, 1.00], [2.00, 0.00, 3.00, 1.00], [0.00, 2.00, 1.00, 3.00], [2.00, 2.00, 3.00, 3.00], [2.90, 1.86, 3.10, 3.00], [2.90, 0.00, 3.10, 1.14], [5.90, 5.20, 6.10, 6.00], [5.90, 3.00, 6.10, 3.80], [1.95, 2.90, 3.00, 3.10], [0.00, 2.90, 1.05, 3.10], [2.90, 4.86, 3.10, 6.00], [2.90, 3.00, 3.10, 4.14], [4.86, 2.90, 6.00, 3.10], [3.00, 2.90, 4.14, 3.10], [5.90, 1.86, 6.10, 3.00], [5.90, 0.00, 6.10, 1.14], [6.00, 2.90, 9.00, 3.10]]}
doors:
  d0: {line: [6.00, 1.14, 6.00, 1.86], seconds: 3}
regions:
  s0: {circle: [3.65, 2.35, 0.35]}
  s1: {circle: [0.65, 5.35, 0.35], heading: 1.1}
  s2: {circle: [5.35, 0.65, 0.35]}
  s3: {circle: [8.35, 2.35, 0.35]}
  charger0: {circle: [3.65, 3.65, 0.35], charger: true}
  charger1: {circle: [6.65, 2.35, 0.35], charger: true, exclusive: true}
  spot0: {circle: [8.35, 5.35, 0.35]}
  spot1: {circle: [8.35, 0.65, 0.35], no_go: true}
  room0: {rect: [3.00, 0.00, 6.00, 3.00]}
  room1: {rect: [6.00, 0.00, 9.00, 3.00]}
  room2: {rect: [0.00, 3.00, 3.00, 6.00], capacity: 2}
  room3: {rect: [3.00, 3.00, 6.00, 6.00]}
  room4: {rect: [6.00, 3.00, 9.00, 6.00]}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1}
signals:
  call: {by: operator}
#+energy: {top_up: 70, charged: 75}
rules:
  assume: ["G F !at(person, room4)"]
robots:
  r0: {model: runner, start: [6.65, 3.65, 2.1], guarantee: ["G !at(self, spot0)"]}
  r1: {model: runner, start: [5.35, 2.35, -0.0]}
  r2: {model: runner, start: [3.65, 0.65, -1.0], guarantee: ["G (call -> F at(self, s3))"]}
simulation:
  duration: 3600
  confirm: 1
  noise: 0.02
  orders:
    - {at: 0, reference: job0, visit: s2, dwell: 0, model: runner, priority: 2}
    - {at: 0, reference: job1, stops: [{visit: s1, do: load, confirm: true}, {visit: s3, do: unload, dwell: 1}]}
    - {at: 0, reference: job2, stops: [{visit: s3, do: load}, {visit: s0, do: unload, dwell: 1, confirm: true}], model: runner, deadline: 30}
  signals: [{at: 20.9, set: call}, {at: 23.9, clear: call}]
  paths:
    - {visitor: person, reacts: true, tracked: false, points: [[26.4, 7.50, 1.50], [38.4, 4.50, 4.50], [43.4, 4.50, 4.50]]}
  faults:
    - {at: 12.8, for: 8, estop: r2}
    - {at: 23.7, for: 8, kill: tracker}
    - {at: 7.2, for: 0.3, kill: r0}
    - {at: 19.7, for: 2, block: [5.70, 4.20, 6.30, 4.80]}
    - {at: 16, for: 1, mislocate: r0}
    - {at: 33.7, for: 0.3, kill: r2}
    - {at: 34.2, for: 0.3, kill: r2}
    - {at: 17, for: 0.3, kill: context}
    - {at: 8.5, for: 8, estop: r0}
    - {at: 9.5, for: 1, block: [5.70, 1.20, 6.30, 1.80]}
    - {at: 19.6, for: 35, jam: d0}
    - {at: 32.6, for: 4, kill: broker}
# operator {"at":34.1,"for":10,"do":"apply"}
schedules:
  round: {cron: "1 0 * * *", visit: [s2, s1], dwell: 1}
