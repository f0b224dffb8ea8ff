# The run in sample-v1.jsonl.gz. A guest walks into the bay ahead of the robot, and out again.
version: 1
site: {size: [3, 2]}
regions:
  bay: {rect: [1.5, 0, 3, 2]}
visitors:
  guest: {radius: 0.2, speed: 1}
robots:
  a:
    start: [0.8, 0.5, 0]
    assume: ["G F !at(guest, bay)"]
    guarantee: ["G !(at(self, bay) & at(guest, bay))"]
simulation:
  duration: 20
  orders: [{at: 0, robot: a, visit: bay}]
  paths: [{visitor: guest, points: [[0, 1.2, 1.6], [1.5, 2, 1.6], [3, 2, 1.6], [5, 0.4, 1.6]]}]
