# The highway experiment of "Context-Triggered Contingency Games" (Schweppe and Schmuck).
#
#   | lane3 | lane2 | lane1 |     ego comes up behind a slow car, just as a fast one merges
#   |       |       | slow  |     from lane 3 into lane 2. It waits, follows that one into
#   |       |       | ego   |     lane 2, and when it slows too, passes both in lane 3.
#   | fast ->       |       |     docs/highway.md explains the propositions.
version: 1
site:
  road: {lanes: 3, lane_width: 3.5, length: 3000}
visitors:
  car: {model: car, speed: 40}
robots:
  ego:
    model: car
    start: [8.75, 0, 1.570796]
    cruise: 25
    guarantee:
      # Keep a safe distance behind slower cars, and never pass one on the right.
      - G (slower(lane1) & at(self, lane1) -> follow(lane1))
      - G (slower(lane2) & !at(self, lane3) -> follow(lane2))
      - G (slower(lane3) -> follow(lane3))
      # Keep the cruising speed: hold back for nothing else, and overtake when there is room.
      - G ((follow(lane1) -> slower(lane1)) & (follow(lane2) -> slower(lane2) & !at(self, lane3)) & (follow(lane3) -> slower(lane3)))
      - G F ((slower(lane1) | slower(lane2)) & gap(lane2) -> !at(self, lane1))
      - G F (slower(lane2) & gap(lane3) & (at(self, lane2) | gap(lane2)) -> at(self, lane3))
      # Change one lane at a time, and only into a gap.
      - G (at(self, lane1) -> X (at(self, lane1) | at(self, lane2) & gap(lane2)))
      - G (at(self, lane2) -> X (at(self, lane2) | at(self, lane1) & gap(lane1) | at(self, lane3) & gap(lane3)))
      - G (at(self, lane3) -> X (at(self, lane3) | at(self, lane2) & gap(lane2)))
      # Always return to the right.
      - G F (!slower(lane2) & gap(lane2) -> !at(self, lane3))
      - G F (!slower(lane1) & !slower(lane2) & gap(lane1) & (at(self, lane2) | gap(lane2)) -> at(self, lane1))
simulation:
  duration: 50
  paths:
    - {visitor: car, points: [[0, 8.75, 68], [50, 8.75, 968]]} # 18 m/s
    - visitor: car # 32 m/s, merging from 0.5 s to 4.5 s, then down to 19 m/s
      points:
        - [0, 1.75, -42]
        - [0.5, 1.75, -26]
        - [1, 1.9, -10]
        - [1.5, 2.25, 6]
        - [2, 2.85, 22]
        - [3, 4.15, 54]
        - [3.5, 4.75, 70]
        - [4, 5.1, 86]
        - [4.5, 5.25, 102]
        - [10, 5.25, 278]
        - [11, 5.25, 308.5]
        - [12, 5.25, 336.5]
        - [13, 5.25, 362]
        - [14, 5.25, 385]
        - [15, 5.25, 405.5]
        - [50, 5.25, 1070.5]
