# Specimen 1b of Leiva and Klingner (1991), as a drawing. Positions are inferred from the report's text.
title: Specimen 1b, as drawn
units: kip-in
materials:
  block: {type: masonry, strength: 3.5, modulus: 2625, tensile_strength: 0.146}
  slab: {type: concrete, strength: 4.71, modulus: 3912, tensile_strength: 0.169}
  no3: {type: steel, yield_strength: 74.2, modulus: 29100, hardening_strain: 0.0145, hardening_modulus: 1210,
        ultimate_strength: 106.9, ultimate_strain: 0.113, fracture_strain: 0.0678}
  no4: {type: steel, yield_strength: 67.3, modulus: 27600, hardening_strain: 0.0048, hardening_modulus: 1110,
        ultimate_strength: 107.2, ultimate_strain: 0.116, fracture_strain: 0.0696}
  no5: {type: steel, yield_strength: 74.8, modulus: 29600, hardening_strain: 0.0104, hardening_modulus: 1240,
        ultimate_strength: 110.6, ultimate_strain: 0.114, fracture_strain: 0.0684}
  no6: {type: steel, yield_strength: 67.2, modulus: 29800, hardening_strain: 0.0075, hardening_modulus: 1440,
        ultimate_strength: 111.9, ultimate_strain: 0.12, fracture_strain: 0.072}
  fabric: {type: steel, yield_strength: 81}   # not tested: 1.25 times the specified value
wall:
  length: 200
  height: 208
  thickness: 5.63
  material: block
  openings:
    - {x: 24, y: 0, width: 40, height: 80}
    - {x: 112, y: 40, width: 40, height: 40}
    - {x: 24, y: 104, width: 40, height: 80}
    - {x: 112, y: 144, width: 40, height: 40}
  vertical_bars:
    - {x: [4.4, 12, 19.6], size: "#5", material: no5}
    - {x: [68.4, 107.6, 156.4, 195.6], size: "#3", material: no3}
    - {x: [68, 76, 84, 92, 100, 108, 156, 164, 172, 180, 188, 196], size: "#6", material: no6, between: [40, 104]}
    - {x: [68, 76, 84, 92, 100, 108, 156, 164, 172, 180, 188, 196], size: "#4", material: no4, between: [104, 208]}
    - {x: {first: 28, spacing: 8, last: 60}, size: "#3", count: 2, material: no3}
    - {x: {first: 116, spacing: 8, last: 148}, size: "#3", count: 2, material: no3, between: [184, 208]}
    - {x: [116, 132, 148], size: "#4", material: no4, between: [80, 144]}
  horizontal_bars:
    - {y: {first: 4, spacing: 8, last: 196}, size: "#3", material: no3, between: [0, 24]}
    - {y: {first: 4, spacing: 8, last: 36}, size: "#4", count: 2, material: no4, between: [64, 200]}
    - {y: {first: 44, spacing: 8, last: 76}, area: 0.31, material: no4, between: [64, 200]}
    - {y: {first: 84, spacing: 8, last: 140}, size: "#4", count: 2, material: no4, between: [64, 200]}
    - {y: {first: 148, spacing: 8, last: 180}, size: "#3", material: no3, between: [64, 200]}
    - {y: [103, 207], area: 0.029, count: 17, material: fabric}
    - {y: [84, 100], size: "#3", material: no3, between: [24, 64]}
    - {y: [188, 204], size: "#3", material: no3}
    - {y: 196, size: "#4", material: no4, between: [64, 200]}
    - {y: 188, size: "#5", material: no5, between: [64, 200]}
  floors:
    - {level: 100, weight: 14.2, slab: &slab {material: slab, thickness: 2, width: 78, offset: 3}}
    - {level: 204, weight: 14.2, slab: *slab}
  loads: [{x: 88, y: 204, fy: -40.8}, {x: 176, y: 204, fy: -40.8}]
  debonded: 8
  pushed_at: [88, 176]
pushover: {pattern: uniform, drift: 0.0078, step: 0.01}
options: {shear_failure: blondet}
