# Specimen 2c of Leiva and Klingner (1991), as a drawing. Positions are inferred from the report's text.
title: Specimen 2c, as drawn
units: kip-in
materials:
  block: {type: masonry, strength: 2.95, modulus: 2212, tensile_strength: 0.134}
  plank: {type: concrete, strength: 7.5, modulus: 4936, tensile_strength: 0.214}   # not tested: 1.5 times the specified value
  no4: {type: steel, yield_strength: 72.2, modulus: 28200, hardening_strain: 0.0046, hardening_modulus: 1140,
        ultimate_strength: 113.6, ultimate_strain: 0.1, fracture_strain: 0.06}
  no3: {type: steel, yield_strength: 66.4, modulus: 29600, hardening_strain: 0.0118, hardening_modulus: 1040,
        ultimate_strength: 104.5, ultimate_strain: 0.137, fracture_strain: 0.0822}
  strand: {type: strand, ultimate_strength: 270, prestress: 150}     # the stress after losses is assumed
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
    - {y: [97.5, 201.5], area: 0.085, count: 8, material: strand}
    - {y: [103, 207], area: 0.029, count: 17, material: fabric}
  floors:
    - {level: 100, weight: 12.7, slab: &slab {material: plank, thickness: 8, width: 78}}
    - {level: 204, weight: 12.7, slab: *slab}
pushover: {pattern: uniform, drift: 0.0099, step: 0.01}
options: {shear_failure: blondet}
