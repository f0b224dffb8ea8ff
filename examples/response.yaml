# Response: each call brings the nurse to the bed, however short the call was, and it
# goes back to its station in between. Try `hedge up`, then `hedge send --set call`.
version: 1
site:
  size: [4, 2]
regions:
  station: {circle: [0.8, 1, 0.4]}
  bed: {circle: [3.2, 1, 0.4]}
signals:
  call: {by: operator}
robots:
  nurse:
    start: [0.8, 1, 0]
    guarantee:
      - G (call -> F at(self, bed))
      - G F at(self, station)
simulation:
  duration: 45
  signals:
    - {at: 3, set: call}
    - {at: 4, clear: call}
    - {at: 25, set: call}
    - {at: 26, clear: call}
