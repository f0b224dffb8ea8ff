# Stores on one side of a door and two benches on the other, for finding out how many robots the work needs.
version: 1
site:
  size: [9, 5]
  walls: [[4.4, 0, 4.6, 1.9], [4.4, 3.1, 4.6, 5]]
regions:
  store: {rect: [0.3, 3.2, 2.3, 4.7]}
  bench: {rect: [6.7, 3.2, 8.7, 4.7]}
  packing: {rect: [6.7, 0.3, 8.7, 1.8]}
robots:
  bot: {start: [1.5, 1, 1.57], model: jackal}
simulation:
  duration: 120
  orders:
    - {visit: [store, bench], dwell: 3}
