# A rule between two hedge robots is settled by a claim; neither needs an assumption.
version: 1
site: {size: [6, 3]}
regions: {bench: {rect: [2, 1, 4, 3]}}
robots:
  a: {start: [1, 2], guarantee: ["G !(at(self, bench) & at(b, bench))"]}
  b: {start: [5, 2, 3.1], guarantee: ["G (at(a, bench) -> !at(self, bench))"]}
simulation:
  duration: 60
  noise: 0.02
  latency: 0.1
  orders: [{at: 0, robot: a, visit: bench, dwell: 5}, {at: 0, robot: b, visit: bench, dwell: 5}]
