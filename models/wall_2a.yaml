# Specimen 2a of Leiva and Klingner (1991), as a drawing. Positions are inferred from the report's text.
title: Specimen 2a, as drawn
units: kip-in
materials:
  block: {type: masonry, strength: 2.02, modulus: 1515, tensile_strength: 0.111}
  slab: {type: concrete, strength: 4.47, modulus: 3811, tensile_strength: 0.165}
  dowel: {type: steel, yield_strength: 62.6, modulus: 29000, hardening_strain: 0.0022,
        ultimate_strength: 106.4, ultimate_strain: 0.125, fracture_strain: 0.075}
  no4: {type: steel, yield_strength: 64.9, modulus: 32000, hardening_strain: 0.0093, hardening_modulus: 1040,
        ultimate_strength: 104.3, ultimate_strain: 0.13, fracture_strain: 0.078}
  no3: {type: steel, yield_strength: 68.2, modulus: 29000, hardening_strain: 0.0051, hardening_modulus: 644,
        ultimate_strength: 106.4, ultimate_strain: 0.12, fracture_strain: 0.072}
wall:
  length: 200
  height: 208
  thickness: 5.63
  material: block
  openings:
    - {x: 72, y: 0, width: 56, height: 96}
    - {x: 72, y: 104, width: 56, height: 96}
  vertical_bars:
    - {x: [4, 20, 36, 52, 68, 132, 148, 164, 180, 196], size: "#4", material: dowel, between: [0, 100]}
    - {x: [4, 20, 36, 52, 68, 132, 148, 164, 180, 196], size: "#4", material: no4, between: [100, 208]}
    - {x: {first: 73, spacing: 3, last: 127}, size: "#3", count: 2, material: no3}
  horizontal_bars:
    - {y: {first: 4, spacing: 8, last: 92}, size: "#4", material: no4}
    - {y: {first: 108, spacing: 16, last: 196}, size: "#4", material: no4}
    - {y: [97.5, 102.5, 201.5, 206.5], size: "#4", count: 2, material: no4}
    - {y: [97.5, 102.5, 201.5, 206.5], size: "#3", count: 8, material: no3}
  floors:
    - {level: 100, weight: 13, slab: &slab {material: slab, thickness: 8, width: 78}}
    - {level: 204, weight: 13, slab: *slab}
  loads: [{x: 36, y: 204, fy: -24}, {x: 164, y: 204, fy: -24}]
pushover: {pattern: uniform, drift: 0.0109, step: 0.01}
options: {shear_failure: blondet}
