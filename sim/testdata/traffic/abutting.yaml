# The robot must stay on two regions that share a side, and within the hall to a way across it.
version: 1
site: {size: [8, 4]}
regions:
  west: {rect: [0, 0, 3, 3]}
  hall: {rect: [3, 0, 6, 3]}
  way: {rect: [3, 1.8, 6, 2.6]}
  east: {rect: [6, 0, 8, 3]}
  desk: {circle: [7, 0.7, 0.3]}
robots:
  a:
    start: [1, 1]
    guarantee: ["G (at(self, west) | at(self, hall) | at(self, east))", "G (at(self, hall) -> at(self, way))"]
simulation:
  duration: 60
  orders: [{at: 0, robot: a, visit: desk, dwell: 1}]
