# The fleet that `docker compose up` runs. ada goes between the desk and the lab, which it
# never shares with the person. bo is free for your orders.
version: 1
site:
  size: [6, 5]
  walls: [[0, 2, 3.5, 2.1]]
regions:
  lab: {rect: [3.8, 3, 6, 5]}
  desk: {circle: [0.8, 3, 0.35]}
  shelf: {circle: [2.8, 1, 0.35]}
  door: {circle: [5.2, 1, 0.35]}
  dock: {circle: [0.7, 1, 0.5], exclusive: true}
visitors:
  person: {radius: 0.22, speed: 0.5}
robots:
  ada:
    start: [2.2, 3, 0]
    assume: ["G F !at(person, lab)"]
    guarantee:
      - G !(at(self, lab) & at(person, lab))
      - G F at(self, lab)
      - G F at(self, desk)
  bo:
    start: [1.6, 1, 0]
    dock: dock
simulation:
  paths:
    - {visitor: person, points: [[0, 0.6, 4.4], [10, 0.6, 4.4], [25, 5.2, 4.4], [30, 5.2, 4.4], [45, 0.6, 4.4]]}
