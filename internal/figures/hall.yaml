# A robot crosses a hall and comes back. varyPeople adds those who walk along it.
version: 1
site:
  size: [16, 7]
regions:
  far: {circle: [8, 6.4, 0.3]}
  home: {circle: [8, 0.6, 0.3]}
visitors:
  person: {radius: 0.25, speed: 1.6}
robots:
  bot: {start: [8, 0.6, 1.57]}
simulation:
  duration: 120
  orders:
    - {robot: bot, visit: [far, home]}
