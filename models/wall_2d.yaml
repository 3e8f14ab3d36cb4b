# Specimen 2d of Leiva and Klingner (1991), as a drawing. Positions are inferred from the report's text.
title: Specimen 2d, as drawn
units: kip-in
materials:
  block: {type: masonry, strength: 3.17, modulus: 2378, tensile_strength: 0.139}
  slab: {type: concrete, strength: 5.27, modulus: 4138, tensile_strength: 0.179}
  no4: {type: steel, yield_strength: 65.2, modulus: 28300, hardening_strain: 0.0138, hardening_modulus: 1130,
        ultimate_strength: 97.2, ultimate_strain: 0.148, fracture_strain: 0.0888}
  no3: {type: steel, yield_strength: 66.4, modulus: 29600, hardening_strain: 0.0118, hardening_modulus: 1040,
        ultimate_strength: 104.5, ultimate_strain: 0.137, fracture_strain: 0.0822}
  fabric: {type: steel, yield_strength: 81}   # not tested: 1.25 times the specified value
wall:
  length: 200
  height: 208
  thickness: 5.63
  material: block
  openings:
    - {x: 72, y: 0, width: 56, height: 80}
    - {x: 72, y: 104, width: 56, height: 80}
  vertical_bars:
    - {x: [4, 20, 36, 52, 68, 132, 148, 164, 180, 196], size: "#4", material: no4}
    - {x: {first: 76, spacing: 8, last: 124}, size: "#3", count: 2, material: no3}
  horizontal_bars:
    - {y: {first: 4, spacing: 8, last: 76}, size: "#4", material: no4}
    - {y: {first: 108, spacing: 16, last: 180}, size: "#4", material: no4}
    - {y: [84, 100, 188, 204], size: "#4", count: 2, material: no4}
    - {y: [103, 207], area: 0.029, count: 17, material: fabric}
  floors:
    - {level: 100, weight: 13, slab: &slab {material: slab, thickness: 2, width: 78, offset: 3}}
    - {level: 204, weight: 13, slab: *slab}
  loads: [{x: 36, y: 204, fy: -24}, {x: 164, y: 204, fy: -24}]
pushover: {pattern: uniform, drift: 0.0153, step: 0.01}
options: {shear_failure: blondet}
