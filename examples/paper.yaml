# The robot experiment of "Context-Triggered Contingency Games" (Schweppe and Schmuck).
#
#   +-----------+-------+     rc is sent to q1, which it must never share with ru.
#   |    q2     |  q1   |     ru walks into q1 at 12 s and out again at 25 s.
#   +-------+---+-------+
#   |       |   |       |     hedge sim examples/paper.yaml                    keeps the rule
#   |  q3   |q4 |  q5   |     hedge sim examples/paper.yaml --controller mpc   breaks it
#   +-------+---+-------+
version: 1
site:
  size: [5, 5]
regions:
  q1: {rect: [3, 3, 5, 5]}
  q2: {rect: [0, 3, 3, 5]}
  q3: {rect: [0, 0, 2, 3]}
  q4: {rect: [2, 0, 3, 3]}
  q5: {rect: [3, 0, 5, 3]}
visitors:
  ru: {radius: 0.17, speed: 0.2}
  human: {radius: 0.25, speed: 1.5}
signals:
  leave: {by: rc, from: [q2]} # rc can ask ru to leave, but only from q2
robots:
  rc:
    start: [4.1, 1.1, 1.5]
    assume:
      - G (leave -> F !at(ru, q1))
      - G F !at(human, q4) # without this, an order to q4 cannot be served
    guarantee:
      - G !(at(self, q1) & at(ru, q1))
      - G !(at(self, q4) & at(human, q4))
simulation:
  duration: 60
  orders:
    - {at: 0, robot: rc, visit: q1, dwell: 8}
  paths:
    - {visitor: ru, points: [[0, 0.6, 4.2], [18, 4.2, 4.2], [19, 4.2, 4.2], [36, 0.8, 4.2]]}
