# Three robots take turns in an exclusive region while every part fails in turn.
version: 1
site: {size: [5, 4]}
regions: {lift: {rect: [2, 1.5, 3, 2.5], exclusive: true}, out: {rect: [4, 0, 5, 4]}}
robots: {a: {start: [1, 1]}, b: {start: [1, 2]}, c: {start: [1, 3]}}
simulation:
  duration: 120
  noise: 0.02
  latency: 0.1
  orders:
    - {at: 0, robot: a, visit: [lift, out], dwell: 2}
    - {at: 0, robot: b, visit: [lift, out], dwell: 2}
    - {at: 13, robot: c, visit: [lift, out], dwell: 2}
  faults:
    - {at: 3, kill: context, for: 3}
    - {at: 7, cut: a, for: 4}
    - {at: 12, kill: broker, for: 3}
    - {at: 17, kill: b, for: 0.5}
    - {at: 21, kill: c, for: 5}
