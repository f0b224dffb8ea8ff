# Nine robots start almost touching in a corner, and the innermost must get out first.
version: 1
site: {size: [4, 3]}
regions: {far: {circle: [3.5, 2.5, 0.25]}, corner: {circle: [0.3, 0.3, 0.25]}}
robots:
  r0: {start: [0.25, 0.25, -2.0]}
  r1: {start: [0.63, 0.25, -1.4]}
  r2: {start: [1.01, 0.25, -0.8]}
  r3: {start: [0.25, 0.63, -0.2]}
  r4: {start: [0.63, 0.63, 0.4]}
  r5: {start: [1.01, 0.63, 1.0]}
  r6: {start: [0.25, 1.01, 1.6]}
  r7: {start: [0.63, 1.01, 2.2]}
  r8: {start: [1.01, 1.01, 2.8]}
simulation:
  duration: 120
  orders: [{at: 0, robot: r0, visit: far}, {at: 0, robot: r8, visit: corner}]
