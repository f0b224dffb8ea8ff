# seed 1489
version: 1
site:
  {size: [6, 6], walls: [[4.95, 2.90, 6.00, 3.10], [3.00, 2.90, 4.05, 3.10], [2.90, 4.95, 3.10, 6.00], [2.90, 3.00, 3.10, 4.05], [2.90, 2.20, 3.10, 3.00], [2.90, -0.00, 3.10, 0.80], [0.00, 2.90, 3.00, 3.10]]}
doors:
  d0: {line: [3.00, 4.05, 3.00, 4.95], seconds: 3}
regions:
  s0: {circle: [3.65, 3.65, 0.35], exclusive: true}
  s1: {circle: [5.35, 2.35, 0.35]}
  s2: {circle: [0.65, 2.35, 0.35], exclusive: true}
  s3: {circle: [2.35, 2.35, 0.35]}
  charger0: {circle: [0.65, 0.65, 0.35], charger: true}
  charger1: {circle: [3.65, 0.65, 0.35], charger: true, exclusive: true}
  spot0: {circle: [2.35, 0.65, 0.35]}
  spot1: {circle: [2.35, 5.35, 0.35], no_go: true}
  room0: {rect: [0.00, 0.00, 3.00, 3.00]}
  room1: {rect: [3.00, 0.00, 6.00, 3.00]}
  room2: {rect: [0.00, 3.00, 3.00, 6.00]}
  room3: {rect: [3.00, 3.00, 6.00, 6.00], speed: 0.25}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1}
signals:
  call: {by: operator}
rules:
  assume: ["G F !at(person, room2)"]
robots:
  r0: {model: tug, start: [2.35, 3.65, 1.2], charge: 31, guarantee: ["G (call -> F at(self, s0))"]}
  r1: {model: runner, start: [0.65, 3.65, -0.4]}
  r2: {model: turtlebot4, start: [3.65, 2.35, 0.8], guarantee: ["G !at(self, spot0)"]}
  r3: {model: tug, start: [0.65, 5.35, -1.9]}
  r4: {model: tug, start: [3.65, 5.35, 0.5], charge: 47, guarantee: ["G !(at(self, room2) & at(person, room2))"]}
simulation:
  duration: 3600
  confirm: 3
  latency: 0.1
  drift: {position: 0.1, heading: 0.06}
  orders:
    - {at: 9.5, reference: job0, stops: [{visit: s0, do: load, confirm: true}, {visit: s3, do: unload, dwell: 1, confirm: true}]}
    - {at: 17.1, reference: job1, stops: [{visit: s0, do: load}, {visit: s3, do: unload, dwell: 1}], model: tug, priority: 2, deadline: 30}
    - {at: 0, reference: job2, stops: [{visit: s1, do: load, confirm: true}, {visit: s3, do: unload, dwell: 1}], robot: r0, deadline: 30}
  signals: [{at: 31.3, set: call}, {at: 34.3, clear: call}]
  paths:
    - {visitor: person, reacts: true, points: [[19.8, 4.50, 1.50], [31.8, 1.50, 4.50], [37.8, 1.50, 4.50]]}
    - {visitor: person, reacts: true, points: [[24.8, 4.50, 1.50], [30.8, 1.50, 1.50], [33.8, 1.50, 1.50]]}
    - {visitor: person, reacts: true, points: [[3.4, 4.50, 4.50], [9.4, 1.50, 4.50], [12.4, 1.50, 4.50]]}
    - {visitor: person, reacts: true, points: [[28.3, 4.50, 4.50], [34.3, 1.50, 4.50], [38.3, 1.50, 4.50]]}
  faults:
    - {at: 32.5, for: 35, kill: tracker}
    - {at: 1, for: 0.3, kill: broker}
    - {at: 4.8, for: 0.3, jam: d0}
    - {at: 27.4, for: 15, fire: true}
    - {at: 24.4, for: 2, fire: true}
    - {at: 22, for: 8, fire: true}
    - {at: 18.7, for: 35, kill: tracker}
    - {at: 30.3, for: 15, kill: r1}
    - {at: 4.1, for: 1, cut: r2}
    - {at: 28.5, for: 1, kill: tracker}
    - {at: 3.6, for: 0.3, jam: d0}
# operator {"at":33.6,"do":"cancel","to":"job0"}
schedules:
  round: {cron: "1 0 * * *", visit: [s3, s1], dwell: 1}
