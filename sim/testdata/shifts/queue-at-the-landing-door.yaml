# seed 1964
version: 1
site:
  levels:
    ground: {size: [7.4, 3], walls: [[2.90, 1.86, 3.10, 3.00], [2.90, 0.00, 3.10, 1.14], [6.00, 0.00, 7.40, 0.80], [6.00, 2.20, 7.40, 3.00]]}
    upper: {size: [7.4, 3], walls: [[2.90, 1.95, 3.10, 3.00], [2.90, 0.00, 3.10, 1.05], [6.00, 0.00, 7.40, 0.80], [6.00, 2.20, 7.40, 3.00]]}
lifts:
  lift: {rect: [6.00, 0.80, 7.40, 2.20], levels: [ground, upper], seconds: 2}
doors:
regions:
  s0: {circle: [3.65, 2.35, 0.35], level: ground}
  s1: {circle: [5.35, 2.35, 0.35], level: upper}
  s2: {circle: [5.35, 2.35, 0.35], level: ground, exclusive: true}
  s3: {circle: [2.35, 2.35, 0.35], level: upper, heading: -0.2}
  charger0: {circle: [0.65, 0.65, 0.35], level: ground, charger: true}
  charger1: {circle: [5.35, 0.65, 0.35], level: upper, charger: true, exclusive: true}
  spot0: {circle: [2.35, 0.65, 0.35], level: ground}
  spot1: {circle: [3.65, 0.65, 0.35], level: upper, parking: true}
  room0: {rect: [0.00, 0.00, 3.00, 3.00], level: ground}
  room1: {rect: [3.00, 0.00, 6.00, 3.00], level: ground, speed: 0.25, capacity: 2}
  room2: {rect: [0.00, 0.00, 3.00, 3.00], level: upper}
  room3: {rect: [3.00, 0.00, 6.00, 3.00], level: upper}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1}
signals:
  call: {by: operator}
#+tuning: {horizon: 12}
rules:
  assume: ["G F !at(person, room0)"]
robots:
  r0: {model: tug, start: [3.65, 2.35, -0.9], level: upper, guarantee: ["G !(at(self, room0) & at(person, room0))"]}
  r1: {model: runner, start: [3.65, 0.65, 1.5], level: ground}
  r2: {model: runner, start: [0.65, 2.35, 3.0], level: ground, guarantee: ["G !(at(self, room0) & at(r3, room0))"]}
  r3: {model: turtlebot4, start: [5.35, 0.65, -0.2], level: ground, guarantee: ["G !at(self, spot0)"]}
simulation:
  duration: 3600
  confirm: 2
  drift: {position: 0.1, heading: 0.06}
  orders:
    - {at: 0, reference: job0, stops: [{visit: s1, do: load, confirm: true}, {visit: s2, do: unload, dwell: 1}]}
    - {at: 0, reference: job1, stops: [{visit: s2, do: load}, {visit: s1, do: unload, dwell: 1, confirm: true}], model: turtlebot4, priority: 2}
    - {at: 22.1, reference: job2, stops: [{visit: s1, do: load, confirm: true}, {visit: s0, do: unload, dwell: 1}], robot: r1}
    - {at: 0, reference: job3, stops: [{visit: s1, do: load, confirm: true}, {visit: s2, do: unload, dwell: 1}]}
  signals: [{at: 29.5, set: call}, {at: 32.5, clear: call}]
  paths:
    - {visitor: person, reacts: true, level: ground, points: [[26.1, 4.50, 1.50], [32.1, 1.50, 1.50], [34.1, 1.50, 1.50]]}
  faults:
    - {at: 21.1, for: 8, kill: context}
    - {at: 2.2, for: 8, blind: r2}
    - {at: 28, for: 15, blind: r0}
    - {at: 1.7, for: 8, kill: r2}
    - {at: 5.5, for: 15, cut: r3}
    - {at: 16.3, for: 1, estop: r1}
    - {at: 18.8, for: 2, mislocate: r3}
    - {at: 30, for: 2, kill: r0}
    - {at: 27.5, for: 1, fire: true}
    - {at: 21.3, for: 15, fire: true, level: ground}
    - {at: 14.4, for: 1, block: [2.70, 1.20, 3.30, 1.80], level: ground}
    - {at: 23.5, for: 4, block: [2.70, 1.20, 3.30, 1.80], level: ground}
# operator {"at":2.4,"for":10,"do":"apply"}
# operator {"at":24.4,"do":"apply"}
schedules:
  round: {cron: "1 0 * * *", visit: [s2, s1], dwell: 1}
