# Sequence and until: wash, then ward, then the exit; and no ward until it has washed,
# though the ward lies on the straight way there.
version: 1
site:
  size: [5, 3]
regions:
  ward: {rect: [2, 0, 3, 1.6]}
  wash: {circle: [4.2, 0.8, 0.4]}
  exit: {circle: [0.8, 2.3, 0.4]}
robots:
  cart:
    start: [0.8, 0.8, 0]
    guarantee:
      - "!at(self, ward) U at(self, wash)"
      - F (at(self, wash) & F (at(self, ward) & F at(self, exit)))
simulation:
  duration: 45
