# Every key of the format, but for those that name a map.
version: 1
site:
  size: [12, 6]
  walls: [[6, 0, 6.2, 2]]
regions:
  ward: {rect: [8, 3, 12, 6]}
  hall: {polygon: [[0, 2], [8, 2], [8, 6]]}
  charger: {circle: [1, 1, 0.4], exclusive: true}
visitors:
  nurse: {radius: 0.25, speed: 1.5}
signals:
  knock: {by: porter, from: [hall]}
  alarm:
robots:
  porter:
    start: [1, 1, 1.5]
    model: turtlebot4
    dock: charger
    strict: true
    assume: ["G (knock -> F !at(nurse, ward))"]
    guarantee:
      - "G !(at(self, ward) & at(nurse, ward))"
      - G (alarm -> F at(self, charger))
  mop: {start: [3, 1]}
tuning: {controller: mpc, horizon: 30, threshold: 0.1}
simulation:
  duration: 120
  noise: 0.01
  latency: 0.05
  orders:
    - {at: 1, robot: porter, visit: [ward, charger], dwell: 2, priority: 3}
    - {visit: hall}
  paths:
    - {visitor: nurse, points: [[0, 10, 5], [8, 4, 3]]}
  obstacles: [[4, 4, 4.5, 4.5]]
  faults:
    - {at: 10, cut: mop, for: 5}
    - {at: 20, kill: broker, for: 3}
  signals: [{at: 5, set: alarm}, {at: 9, clear: alarm}]
