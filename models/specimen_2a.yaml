# Two walls coupled by cast slabs, tested by Leiva and Klingner (1991).
# The report's drawings were not available: the positions of openings and bars are inferred from its text.
# docs/validation.md gives the modelling rules, which are the same for every specimen.
title: Specimen 2a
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
sections:
  wall_1:
    type: rectangle
    material: block
    depth: 71.63
    width: 5.63
    stirrups: {area: 0.2, spacing: 8, material: no4}
    bars:
      - {at: -32, area: 0.2, material: dowel}
      - {at: -16, area: 0.2, material: dowel}
      - {at: 0, area: 0.2, material: dowel}
      - {at: 16, area: 0.2, material: dowel}
      - {at: 32, area: 0.2, material: dowel}
  wall_2:
    type: rectangle
    material: block
    depth: 71.63
    width: 5.63
    stirrups: {area: 0.2, spacing: 16, material: no4}
    bars:
      - {at: -32, area: 0.2, material: no4}
      - {at: -16, area: 0.2, material: no4}
      - {at: 0, area: 0.2, material: no4}
      - {at: 16, area: 0.2, material: no4}
      - {at: 32, area: 0.2, material: no4}
  slab:
    type: composite
    parts:
      - {material: slab, at: 0, depth: 8, width: 78}
    shear_strength: aci318
    stirrups: {area: 0.22, spacing: 3, material: no3}
    bars:
      - {at: -2.5, area: 0.4, material: no4, diameter: 0.5}
      - {at: -2.5, area: 0.88, material: no3, diameter: 0.375}
      - {at: 2.5, area: 0.4, material: no4, diameter: 0.5}
      - {at: 2.5, area: 0.88, material: no3, diameter: 0.375}
nodes:
  {left0: [36, 0], right0: [164, 0], left1: [36, 100], right1: [164, 100], left2: [36, 204], right2: [164, 204]}
supports: {left0: fixed, right0: fixed}
members:
  left_1: {from: left0, to: left1, section: wall_1, rigid_ends: [0, 4]}
  right_1: {from: right0, to: right1, section: wall_1, rigid_ends: [0, 4]}
  floor_slab: {from: left1, to: right1, section: slab, offsets: [[36, 0], [-36, 0]]}
  left_2: {from: left1, to: left2, section: wall_2, rigid_ends: [4, 4]}
  right_2: {from: right1, to: right2, section: wall_2, rigid_ends: [4, 4]}
  roof_slab: {from: left2, to: right2, section: slab, offsets: [[36, 0], [-36, 0]]}
loads:
  gravity: {left1: {fy: -6.5}, right1: {fy: -6.5}, left2: {fy: -30.5}, right2: {fy: -30.5}}
  lateral: {left1: {fx: 1}, right1: {fx: 1}, left2: {fx: 1}, right2: {fx: 1}}
pushover: {control: left2, to: 2.23, step: 0.01}
options: {slip: true, sliding: true, shear_failure: blondet, p_delta: true}
