# A visitor waits near the border and then steps in. A strict robot is not there to be caught.
version: 1
site: {size: [6, 3]}
regions: {bay: {rect: [2, 0, 4, 3]}}
visitors: {cart: {radius: 0.2, speed: 0.4}}
robots:
  a: {start: [1, 0.7], strict: true, assume: ["G F !at(cart, bay)"], guarantee: ["G !(at(self, bay) & at(cart, bay))"]}
simulation:
  duration: 60
  orders: [{at: 0, robot: a, visit: bay, dwell: 15}]
  paths:
    - {visitor: cart, points: [[0, 4.15, 2.3], [10, 4.15, 2.3], [12, 3.35, 2.3], [19, 5.9, 2.3]]}
