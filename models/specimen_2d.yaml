# Two walls coupled by lintels under precast planks, tested by Leiva and Klingner (1991).
# The report's drawings were not available: the positions of openings and bars are inferred from its text.
# Strengths and moduli are those of its Table 3.7 and section 10.3.3.
# The test was cyclic and cracked the wall both ways early on, so the materials carry no tension.
title: Specimen 2d
units: kip-in
materials:
  block: {type: masonry, strength: 3.1, modulus: 2325}
  slab: {type: concrete, strength: 5.3, modulus: 4150}
  no4: {type: steel, yield_strength: 65.2, modulus: 28300, hardening_strain: 0.0138,
        hardening_modulus: 1130, ultimate_strength: 97.2, ultimate_strain: 0.148}
  fabric: {type: steel, yield_strength: 65}     # not tested: the specified value
sections:
  wall:
    type: rectangle
    material: block
    depth: 71.63
    width: 5.63
    bars:
      - {at: -32, area: 0.2, material: no4}
      - {at: -16, area: 0.2, material: no4}
      - {at: 0, area: 0.2, material: no4}
      - {at: 16, area: 0.2, material: no4}
      - {at: 32, area: 0.2, material: no4}
  lintel:
    type: composite
    parts:                      # the planks span across the wall, so only their topping is a flange
      - {material: block, at: -4, depth: 16, width: 5.63}
      - {material: slab, at: 7, depth: 6, width: 5.63}
      - {material: slab, at: 11, depth: 2, width: 78}
    bars:
      - {at: -8, area: 0.4, material: no4}
      - {at: 8, area: 0.4, material: no4}
      - {at: 11, area: 0.5, material: fabric}
nodes:
  {left0: [36, 0], right0: [164, 0], left1: [36, 100], right1: [164, 100], left2: [36, 204], right2: [164, 204]}
supports: {left0: fixed, right0: fixed}
members:
  left_1: {from: left0, to: left1, section: wall, rigid_ends: [0, 20]}
  right_1: {from: right0, to: right1, section: wall, rigid_ends: [0, 20]}
  floor_lintel: {from: left1, to: right1, section: lintel, offsets: [[36, -8], [-36, -8]]}
  left_2: {from: left1, to: left2, section: wall, rigid_ends: [4, 20]}
  right_2: {from: right1, to: right2, section: wall, rigid_ends: [4, 20]}
  roof_lintel: {from: left2, to: right2, section: lintel, offsets: [[36, -8], [-36, -8]]}
loads:
  gravity: {left1: {fy: -6.5}, right1: {fy: -6.5}, left2: {fy: -30.5}, right2: {fy: -30.5}}
  lateral: {left1: {fx: 1}, right1: {fx: 1}, left2: {fx: 1}, right2: {fx: 1}}
pushover: {control: left2, to: 3.13, step: 0.01}
