# Two levels of 10 by 6 m. The ground is drawn at 20 pixels a metre; the loft at 10, turned a quarter.
name: annex
reference_level_name: ground
levels:
  loft:
    elevation: 3.5
    fiducials: [[100, 0, a], [100, 100, b], [40, 100, c]]
    floors: [{vertices: [0, 1, 2, 3]}]
    vertices:
      - [100, 0, 0, ""]
      - [100, 78, 0, ""]
      - [40, 78, 0, ""]
      - [40, 0, 0, ""]
      - [70, 20, 0, archive, {is_charger: [4, false]}]
    walls: {}
  ground:
    fiducials: [[0, 0, a], [200, 0, b], [200, 120, c]]
    measurements: [[0, 1, {distance: [3, 10]}]]
    floors: [{vertices: [0, 1, 2, 3]}]
    models: [{model_name: Sofa, x: 10, y: 10}]
    vertices:
      - [0, 0, 0, ""]
      - [200, 0, 0, ""]
      - [200, 120, 0, ""]
      - [0, 120, 0, ""]
      - [80, 0, 0, ""]
      - [80, 20, 0, ""]
      - [80, 40, 0, ""]
      - [80, 80, 0, ""]
      - [80, 100, 0, ""]
      - [80, 120, 0, ""]
      - [30, 60, 0, post room, {is_charger: [4, true]}]
    walls: [[4, 5, {}], [6, 7, {}], [8, 9, {}]]
    doors:
      - [5, 6, {name: [1, hall], plugin: [1, normal]}]
      - [7, 8, {name: [1, "null"], plugin: [1, none]}]
lifts:
  goods:
    x: 180
    y: 60
    yaw: 0
    width: 2
    depth: 2
    doors: {west: {x: -1.1, y: 0, width: 1.2}}
    level_doors: {loft: [west], ground: [west]}
