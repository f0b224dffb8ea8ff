# The robot starts closer to a thin forbidden strip than routes may come, and the way round is long.
version: 1
site: {size: [8, 2]}
regions:
  fence: {rect: [0, 0.93, 7, 1.13]}
  goal: {circle: [0.5, 1.6, 0.25]}
robots:
  bot: {start: [0.5, 0.88, 0], guarantee: "G !at(self, fence)"}
simulation:
  duration: 70
  orders: [{robot: bot, visit: goal}]
