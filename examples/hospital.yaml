# A night on one floor of a hospital: ten porters share three chargers, and carry medicine, linen,
# samples and meals for eight hours while links, agents, the service and the broker fail in turn.
version: 1
site:
  size: [30, 14]
  walls:
    # A corridor runs from west to east. Each room has a door 2 m wide.
    - [0, 8.8, 2.5, 9]
    - [4.5, 8.8, 10, 9]
    - [12, 8.8, 17.5, 9]
    - [19.5, 8.8, 25, 9]
    - [27, 8.8, 30, 9]
    - [7.3, 9, 7.5, 14]
    - [14.8, 9, 15, 14]
    - [22.3, 9, 22.5, 14]
    - [0, 5, 2.5, 5.2]
    - [4.5, 5, 9, 5.2]
    - [21, 5, 25, 5.2]
    - [27, 5, 30, 5.2]
    - [7.3, 0, 7.5, 5]
    - [22.3, 0, 22.5, 5]
models:
  porter: {radius: 0.28, speed: 1, turn: 1.5, acceleration: 0.8, battery: {endurance: 14400, charging: 2700, cutoff: 10}}
regions:
  ward_a: {circle: [2, 12, 0.5]}
  ward_b: {circle: [9.5, 12, 0.5]}
  ward_c: {circle: [20.5, 12, 0.5]}
  lab: {circle: [28, 12, 0.5]}
  pharmacy: {circle: [1.5, 2, 0.5]}
  laundry: {circle: [5.5, 1.5, 0.5]}
  kitchen: {circle: [28, 2, 0.5]}
  plug_1: {circle: [8.5, 0.8, 0.4], charger: true, exclusive: true}
  plug_2: {circle: [8.5, 2.3, 0.4], charger: true, exclusive: true}
  plug_3: {circle: [8.5, 3.8, 0.4], charger: true, exclusive: true}
  bay_1: {circle: [11, 0.8, 0.4], parking: true}
  bay_2: {circle: [12.4, 0.8, 0.4], parking: true}
  bay_3: {circle: [13.8, 0.8, 0.4], parking: true}
  bay_4: {circle: [15.2, 0.8, 0.4], parking: true}
  bay_5: {circle: [16.6, 0.8, 0.4], parking: true}
  bay_6: {circle: [18, 0.8, 0.4], parking: true}
  bay_7: {circle: [19.4, 0.8, 0.4], parking: true}
  bay_8: {circle: [21.3, 0.8, 0.4], parking: true}
  bay_9: {circle: [21.3, 2.3, 0.4], parking: true}
  bay_10: {circle: [21.3, 3.8, 0.4], parking: true}
robots:
  ada: {model: porter, start: [11, 0.8, 1.57], charge: 35}
  bo: {model: porter, start: [12.4, 0.8, 1.57], charge: 40}
  cy: {model: porter, start: [13.8, 0.8, 1.57], charge: 45}
  di: {model: porter, start: [15.2, 0.8, 1.57], charge: 50}
  eli: {model: porter, start: [16.6, 0.8, 1.57], charge: 55}
  flo: {model: porter, start: [18, 0.8, 1.57], charge: 65}
  gus: {model: porter, start: [19.4, 0.8, 1.57], charge: 70}
  hal: {model: porter, start: [21.3, 0.8, 3.14], charge: 80}
  ivy: {model: porter, start: [21.3, 2.3, 3.14], charge: 90}
  jo: {model: porter, start: [21.3, 3.8, 3.14]}
schedules:
  medicine:
    cron: "*/10 * * * *"
    priority: 1
    deadline: 600
    stops:
      - {visit: pharmacy, do: load, confirm: true}
      - {visit: ward_a, do: unload, confirm: true}
      - {visit: ward_b, do: unload, confirm: true}
  samples:
    cron: "2-59/6 * * * *"
    deadline: 480
    stops: [{visit: ward_c, do: load, confirm: true}, {visit: lab, do: unload, confirm: true}]
  linen:
    cron: "1-59/15 * * * *"
    dwell: 60
    stops: [{visit: laundry, do: load}, {visit: ward_c, do: unload}]
  meals:
    cron: "5,35 * * * *"
    dwell: 45
    stops: [{visit: kitchen, do: load}, {visit: ward_b, do: unload}, {visit: ward_a, do: unload}]
simulation:
  duration: 28800
  confirm: 40
  faults:
    - {at: 700, kill: context, for: 20}
    - {at: 1290, estop: jo, for: 600}
    - {at: 1890, cut: hal, for: 120}
    - {at: 3590, kill: broker, for: 30}
    - {at: 7300, kill: ada, for: 90}
    - {at: 10900, estop: bo, for: 900}
    - {at: 14500, cut: cy, for: 300}
    - {at: 18100, kill: context, for: 60}
    - {at: 21700, estop: di, for: 300}
    - {at: 25300, kill: eli, for: 45}
