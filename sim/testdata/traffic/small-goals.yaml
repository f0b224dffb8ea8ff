# Goals as small as a charger's contact, between the points that routes run on.
version: 1
site: {size: [4, 3]}
regions:
  one: {circle: [2.55, 1.35, 0.1]}
  two: {circle: [1.25, 2.25, 0.1]}
  three: {rect: [0.58, 0.58, 0.72, 0.72]}
robots:
  a: {start: [1, 1]}
simulation:
  duration: 40
  noise: 0.01
  orders: [{at: 0, robot: a, visit: [one, two, three], dwell: 2}]
