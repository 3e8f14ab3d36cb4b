# Two piers of four storeys, coupled by lintels. study_lintel_steel.yaml varies the lintels' bars.
title: Four-storey coupled wall
units: kip-in
materials:
  block: {type: masonry, strength: 3.0}
  bar: {type: steel, yield_strength: 66, modulus: 29000, hardening_strain: 0.01,
        ultimate_strength: 100, ultimate_strain: 0.12, fracture_strain: 0.072}
wall:
  length: 256
  height: 448
  thickness: 7.625
  material: block
  openings:
    - {x: 96, y: 0, width: 64, height: 80}
    - {x: 96, y: 112, width: 64, height: 80}
    - {x: 96, y: 224, width: 64, height: 80}
    - {x: 96, y: 336, width: 64, height: 80}
  vertical_bars:
    - {x: [4, 32, 64, 92, 164, 192, 224, 252], size: "#5", material: bar}
    - {x: {first: 100, spacing: 8, last: 156}, size: "#3", count: 2, material: bar}
  horizontal_bars:
    - {y: [84, 108, 196, 220, 308, 332, 420, 444], area: 0.31, material: bar}
    - {y: {first: 8, spacing: 16}, size: "#5", material: bar, between: [0, 96]}
    - {y: {first: 8, spacing: 16}, size: "#5", material: bar, between: [160, 256]}
  floors: [{level: 112, weight: 40}, {level: 224, weight: 40}, {level: 336, weight: 40}, {level: 448, weight: 40}]
pushover: {pattern: triangular, drift: 0.04, collapse_at: 0.7}
