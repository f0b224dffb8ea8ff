# Keep out while a signal is on. The alarm finds the robot at work in the lab: it breaks
# off, leaves, stays out, and serves the order again afterwards.
version: 1
site:
  size: [5, 2]
regions:
  lab: {rect: [2.5, 0, 5, 2]}
  bench: {circle: [3.6, 1, 0.4]}
signals:
  alarm: {by: operator}
robots:
  tech:
    start: [1, 1, 0]
    assume:
      - G F !alarm # or an order to the lab could wait for ever
    guarantee:
      - G (alarm -> F (!at(self, lab) | !alarm)) # get out
      - G (alarm & !at(self, lab) -> (!at(self, lab) W !alarm)) # stay out
simulation:
  duration: 70
  orders:
    - {at: 0, robot: tech, visit: bench, dwell: 15}
  signals:
    - {at: 12, set: alarm}
    - {at: 28, clear: alarm}
