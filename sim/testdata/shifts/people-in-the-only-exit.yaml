# seed 1622
version: 1
site:
  {size: [6, 6], walls: [[2.90, 4.95, 3.10, 6.00], [2.90, 3.00, 3.10, 4.05], [2.90, 1.86, 3.10, 3.00], [2.90, 0.00, 3.10, 1.14], [4.95, 2.90, 6.00, 3.10], [3.00, 2.90, 4.05, 3.10], [1.95, 2.90, 3.00, 3.10], [0.00, 2.90, 1.05, 3.10]]}
doors:
  d0: {line: [3.00, 1.14, 3.00, 1.86], seconds: 3}
  d1: {line: [1.05, 3.00, 1.95, 3.00], seconds: 3}
regions:
  s0: {circle: [0.65, 2.35, 0.35]}
  s1: {circle: [5.35, 5.35, 0.35], exclusive: true}
  s2: {circle: [3.65, 2.35, 0.35], exclusive: true}
  s3: {circle: [0.65, 0.65, 0.35], exclusive: true}
  charger0: {circle: [5.35, 2.35, 0.35], charger: true}
  charger1: {circle: [5.35, 0.65, 0.35], charger: true, exclusive: true}
  spot0: {circle: [2.35, 5.35, 0.35]}
  spot1: {circle: [2.35, 3.65, 0.35], parking: true}
  room0: {rect: [0.00, 0.00, 3.00, 3.00]}
  room1: {rect: [3.00, 0.00, 6.00, 3.00]}
  room2: {rect: [0.00, 3.00, 3.00, 6.00], capacity: 2}
  room3: {rect: [3.00, 3.00, 6.00, 6.00]}
#+  added: {rect: [2.30, 3.80, 3.70, 5.20], speed: 0.2}
models:
  tug: {radius: 0.25, speed: 0.6, turn: 1.5, acceleration: 0.8, battery: {endurance: 1500, charging: 30}}
  runner: {radius: 0.15, speed: 1, turn: 2.5, acceleration: 1.5, battery: {endurance: 1200, charging: 20, cutoff: 5}}
visitors:
  person: {radius: 0.22, speed: 1, goals: [room0, room1]}
signals:
  call: {by: operator}
rules:
  assume: ["G F !at(person, room0)"]
robots:
  r0: {model: tug, start: [0.65, 5.35, 0.8], charge: 47, guarantee: ["G (at(self, s1) -> (!at(self, s2) U at(self, s0)))"]}
  r1: {model: runner, start: [2.35, 2.35, 2.3], guarantee: ["G !(at(self, room0) & at(person, room0))"]}
  r2: {model: tug, start: [0.65, 3.65, -2.7], charge: 54, guarantee: ["G !(at(self, room1) & at(r3, room1))"]}
  r3: {model: turtlebot4, start: [3.65, 5.35, 0.4], guarantee: ["G !(at(self, room0) & at(person, room0))"]}
  r4: {model: tug, start: [3.65, 0.65, 0.3], guarantee: ["G !at(self, spot0)"]}
simulation:
  duration: 3600
  confirm: 3
  noise: 0.02
  lag: 0.1
  orders:
    - {at: 33.6, reference: job0, stops: [{visit: s3, do: load}, {visit: s0, do: unload, dwell: 1}], priority: 2}
    - {at: 3.5, reference: job1, stops: [{visit: s0, do: load}, {visit: s3, do: unload, dwell: 1}], deadline: 30}
    - {at: 0, reference: job2, stops: [{visit: s2, do: load, confirm: true}, {visit: s3, do: unload, dwell: 1, confirm: true}], deadline: 30}
  signals: [{at: 17, set: call}, {at: 20, clear: call}]
  paths:
    - {visitor: person, reacts: true, points: [[27.9, 1.50, 4.50], [39.9, 4.50, 1.50], [41.9, 4.50, 1.50]]}
    - {visitor: person, reacts: true, points: [[25.2, 4.50, 1.50], [37.2, 1.50, 4.50], [42.2, 1.50, 4.50]]}
    - {visitor: person, reacts: true, points: [[32.9, 4.50, 1.50], [38.9, 1.50, 1.50], [44.9, 1.50, 1.50]]}
  faults:
    - {at: 15.2, for: 0.3, mislocate: r1}
    - {at: 25.3, for: 8, kill: context}
    - {at: 5.5, for: 4, kill: tracker}
    - {at: 25.1, for: 8, kill: tracker}
    - {at: 13.9, for: 35, block: [4.20, 2.70, 4.80, 3.30]}
    - {at: 27, for: 8, block: [1.20, 2.70, 1.80, 3.30]}
    - {at: 20.1, for: 35, fire: true}
    - {at: 5.6, for: 2, block: [4.20, 2.70, 4.80, 3.30]}
    - {at: 8.4, for: 2, estop: r4}
    - {at: 21, for: 0.3, jam: d0}
    - {at: 1.6, for: 35, kill: context}
    - {at: 35.4, for: 1, cut: r3}
# operator {"at":1,"for":2,"do":"apply"}
# operator {"at":9.4,"for":5,"do":"stop"}
# operator {"at":18.9,"do":"apply"}
# operator {"at":31.1,"for":10,"do":"retire","to":"r1"}
# operator {"at":24.8,"for":10,"do":"apply"}
# operator {"at":2.8,"for":10,"do":"apply"}
