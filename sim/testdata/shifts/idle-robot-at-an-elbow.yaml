# seed 1711
version: 1
site:
  {size: [6, 6], walls: [[1.95, 2.90, 3.00, 3.10], [0.00, 2.90, 1.05, 3.10], [5.20, 2.90, 6.00, 3.10], [3.00, 2.90, 3.80, 3.10], [2.90, 2.20, 3.10, 3.00], [2.90, -0.00, 3.10, 0.80], [2.90, 3.00, 3.10, 6.00]]}
doors:
  d0: {line: [1.05, 3.00, 1.95, 3.00], seconds: 3}
regions:
  s0: {circle: [2.35, 3.65, 0.35]}
  s1: {circle: [3.65, 5.35, 0.35]}
  s2: {circle: [2.35, 2.35, 0.35]}
  s3: {circle: [3.65, 0.65, 0.35]}
  charger0: {circle: [5.35, 5.35, 0.35], charger: true}
  charger1: {circle: [2.35, 5.35, 0.35], charger: true, exclusive: true}
  spot0: {circle: [3.65, 2.35, 0.35]}
  spot1: {circle: [3.65, 3.65, 0.35], no_go: true}
  room0: {rect: [0.00, 0.00, 3.00, 3.00]}
  room1: {rect: [3.00, 0.00, 6.00, 3.00], speed: 0.25}
  room2: {rect: [0.00, 3.00, 3.00, 6.00]}
  room3: {rect: [3.00, 3.00, 6.00, 6.00], speed: 0.25}
#+  added: {rect: [2.30, 0.80, 3.70, 2.20], exclusive: true}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1}
signals:
  call: {by: operator}
#+energy: {top_up: 70, charged: 75}
rules:
  assume: ["G F !at(person, room2)"]
robots:
  r0: {model: tug, start: [5.35, 2.35, -2.4], guarantee: ["G !at(self, spot0)"]}
  r1: {model: turtlebot4, start: [0.65, 5.35, 1.0]}
  r2: {model: tug, start: [2.35, 0.65, -1.1], guarantee: ["G (call -> F at(self, s2))"]}
  r3: {model: runner, start: [5.35, 0.65, 2.8], charge: 50, guarantee: ["G (call -> F at(self, s2))"]}
simulation:
  duration: 3600
  confirm: 2
  noise: 0.02
  lag: 0.1
  orders:
    - {at: 22.3, reference: job0, stops: [{visit: s1, do: load}, {visit: s0, do: unload, dwell: 1, confirm: true}], robot: r1}
    - {at: 3.8, reference: job0, stops: [{visit: s1, do: load}, {visit: s0, do: unload, dwell: 1, confirm: true}], robot: r1}
    - {at: 33.8, reference: job1, stops: [{visit: s1, do: load, confirm: true}, {visit: s0, do: unload, dwell: 1, confirm: true}]}
    - {at: 15.7, reference: job2, visit: s1, dwell: 3}
  signals: [{at: 4.4, set: call}, {at: 7.4, clear: call}]
  paths:
    - {visitor: person, reacts: true, points: [[21.4, 1.50, 1.50], [27.4, 1.50, 4.50], [31.4, 1.50, 4.50]]}
    - {visitor: person, reacts: true, points: [[16.6, 4.50, 4.50], [22.6, 1.50, 4.50], [24.6, 1.50, 4.50]]}
  faults:
    - {at: 12.1, for: 1, kill: broker}
    - {at: 17.7, for: 2, jam: d0}
    - {at: 20.4, for: 2, kill: context}
    - {at: 18.6, for: 1, kill: r0}
    - {at: 32.8, for: 1, estop: r0}
    - {at: 6.8, for: 8, cut: r0}
# operator {"at":29.6,"for":10,"do":"apply"}
# operator {"at":19.6,"for":10,"do":"apply"}
# operator {"at":14.8,"do":"cancel","to":"job0"}
# operator {"at":28.7,"for":5,"do":"stop"}
# operator {"at":28.2,"do":"cancel","to":"job1"}
schedules:
  round: {cron: "1 0 * * *", visit: [s2, s0], dwell: 1}
