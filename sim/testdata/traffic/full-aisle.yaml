# Three idle robots fill the aisle behind a fourth, whose goal is at its tip.
version: 1
site: {size: [8, 2.4], walls: [[2.4, 0, 8, 0.9], [2.4, 1.5, 8, 2.4]]}
regions: {tip: {circle: [7.6, 1.2, 0.25]}, hall: {circle: [0.6, 0.6, 0.25]}}
robots: {a: {start: [4, 1.2]}, b: {start: [5, 1.2]}, c: {start: [6, 1.2]}, d: {start: [7.5, 1.2]}}
simulation:
  duration: 200
  orders: [{at: 0, robot: a, visit: tip}, {at: 20, robot: d, visit: [tip, hall]}]
