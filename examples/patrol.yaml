# Patrol: the guard visits two places again and again, and takes an order in between.
version: 1
site:
  size: [4, 3]
regions:
  gate: {circle: [0.8, 0.8, 0.4]}
  safe: {circle: [3.2, 0.8, 0.4]}
  desk: {circle: [2, 2.3, 0.4]}
robots:
  guard:
    start: [2, 0.8, 3.1]
    guarantee:
      - G F at(self, gate)
      - G F at(self, safe)
simulation:
  duration: 90
  orders:
    - {at: 25, robot: guard, visit: desk, dwell: 2}
    - {at: 60, robot: guard, visit: desk}
