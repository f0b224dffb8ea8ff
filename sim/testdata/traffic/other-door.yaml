# The trolley sets off for the door that is nearest to the robot, which is in time only by the other.
version: 1
site:
  size: [7, 3]
  walls: [[1.95, 0, 2.05, 1.15], [1.95, 1.85, 2.05, 3], [4.35, 0, 4.45, 1.15], [4.35, 1.85, 4.45, 3]]
regions: {lab: {rect: [2, 0, 4.4, 3]}}
visitors: {trolley: {radius: 0.17, speed: 0.2}}
robots:
  a: {start: [3.3, 1.5, 3.14], assume: ["G F !at(trolley, lab)"], guarantee: ["G !(at(self, lab) & at(trolley, lab))"]}
simulation:
  duration: 20
  paths: [{visitor: trolley, points: [[0, 5.9, 1.5], [2, 5.9, 1.5], [14, 3.5, 1.5]]}]
