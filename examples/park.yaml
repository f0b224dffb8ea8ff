# At last stay: the robot ends up at home for good. Orders still take it away, and it returns.
version: 1
site:
  size: [4, 2]
regions:
  home: {circle: [0.8, 1, 0.4]}
  shelf: {circle: [3.2, 1, 0.4]}
robots:
  cart:
    start: [2, 1, 3.1]
    guarantee:
      - F G at(self, home)
simulation:
  duration: 45
  orders:
    - {at: 8, robot: cart, visit: shelf, dwell: 2}
    - {at: 38, robot: cart, visit: home, dwell: 2}
