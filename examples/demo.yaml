# What `hedge up` runs when it is given no file.
#
# ada goes between the desk and the lab, and is never in the lab together with the person.
# bo and cy carry between the store and the hall, and take turns at the door.
# di delivers one load, is then free for your orders, and goes to its dock when you set the signal `recall`.
version: 1
site:
  size: [7, 6]
  walls:
    - [0, 2.2, 3.15, 2.3]
    - [3.85, 2.2, 7, 2.3]
regions:
  lab: {rect: [4.4, 3.7, 7, 6]}
  desk: {circle: [0.8, 4.2, 0.36]}
  packing: {circle: [1.5, 3, 0.36]}
  outbox: {circle: [6, 2.95, 0.36]}
  parts: {circle: [1, 1, 0.36]}
  boxes: {circle: [4.6, 0.6, 0.36]}
  dock: {circle: [6.3, 1.4, 0.36], exclusive: true}
visitors:
  person: {radius: 0.22, speed: 0.6}
signals:
  recall: {by: operator}
robots:
  ada:
    start: [4.1, 4.4, 0]
    assume: ["G F !at(person, lab)"]
    guarantee:
      - "G !(at(self, lab) & at(person, lab))"
      - "G F at(self, lab)"
      - "G F at(self, desk)"
  bo:
    start: [2.7, 1.4, 0.6]
    guarantee: ["G F at(self, packing)", "G F at(self, parts)"]
  cy:
    start: [4.8, 2.9, 3.1]
    guarantee: ["G F at(self, boxes)", "G F at(self, outbox)"]
  di:
    start: [4, 0.6, 0]
    guarantee: ["G (recall -> F at(self, dock))"]
simulation:
  orders:
    - {at: 0, robot: ada, visit: lab, dwell: 6}
    - {at: 0, robot: di, stops: [{visit: boxes, do: load, dwell: 0.5}, {visit: dock, do: unload}]}
  paths: # `hedge up` has the person walk this round again and again
    - {visitor: person, points: [[0, 2, 5.3], [2, 2, 5.3], [16, 6.2, 5.3], [19, 6.2, 5.3], [35, 0.6, 5.3], [48, 0.6, 5.3], [53, 2, 5.3]]}
