# A room with one door, which two robots must never share with a person who walks in twice.
version: 1
site: {size: [12, 5], walls: [[8.9, 0, 9, 2], [8.9, 3, 9, 5]]}
regions: {lab: {rect: [9, 0, 12, 5]}, desk: {circle: [1, 4, 0.3]}}
visitors: {person: {radius: 0.25, speed: 0.6}}
robots:
  a: &careful {start: [7, 1], assume: ["G F !at(person, lab)"], guarantee: ["G !(at(self, lab) & at(person, lab))"]}
  b: {<<: *careful, start: [7, 4]}
simulation:
  duration: 150
  noise: 0.02
  latency: 0.1
  orders: [{at: 0, robot: a, visit: lab, dwell: 20}, {at: 0, robot: b, visit: lab, dwell: 20}, {at: 0, robot: b, visit: desk}]
  paths:
    - {visitor: person, points: [[0, 1, 2.5], [10, 1, 2.5], [30, 11, 2.5], [35, 11, 2.5], [55, 1, 2.5], [75, 1, 2.5], [95, 11, 2.5]]}
