# A two-storey wall with a door and a window in each storey, tested by Leiva and Klingner (1991).
# The report's drawings were not available: the positions of openings and bars are inferred from its text.
# docs/validation.md gives the modelling rules, which are the same for every specimen.
title: Specimen 1b, pushed south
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
sections:
  column:
    type: rectangle
    material: block
    depth: 23.63
    width: 5.63
    stirrups: {area: 0.11, spacing: 8, material: no3}
    bars:
      - {at: -7.6, area: 0.31, material: no5}
      - {at: 0, area: 0.31, material: no5}
      - {at: 7.6, area: 0.31, material: no5}
  pier_1:
    type: rectangle
    material: block
    depth: 47.63
    width: 5.63
    stirrups: {area: 0.31, spacing: 8, material: no4}
    bars:
      - {at: -20, area: 0.44, material: no6}
      - {at: -19.6, area: 0.11, material: no3}
      - {at: -12, area: 0.44, material: no6}
      - {at: -4, area: 0.44, material: no6}
      - {at: 4, area: 0.44, material: no6}
      - {at: 12, area: 0.44, material: no6}
      - {at: 19.6, area: 0.11, material: no3}
      - {at: 20, area: 0.44, material: no6}
  pier_2:
    type: rectangle
    material: block
    depth: 47.63
    width: 5.63
    stirrups: {area: 0.11, spacing: 8, material: no3}
    bars:
      - {at: -20, area: 0.2, material: no4}
      - {at: -19.6, area: 0.11, material: no3}
      - {at: -12, area: 0.2, material: no4}
      - {at: -4, area: 0.2, material: no4}
      - {at: 4, area: 0.2, material: no4}
      - {at: 12, area: 0.2, material: no4}
      - {at: 19.6, area: 0.11, material: no3}
      - {at: 20, area: 0.2, material: no4}
  base:
    type: rectangle
    material: block
    depth: 135.63
    width: 5.63
    stirrups: {area: 0.4, spacing: 8, material: no4}
    bars:
      - {at: -64, area: 0.11, material: no3}
      - {at: -24, area: 0.11, material: no3}
      - {at: 24, area: 0.11, material: no3}
      - {at: 64, area: 0.11, material: no3}
  lintel:
    type: composite
    parts:                      # the planks span across the wall, so only their topping is a flange
      - {material: block, at: -4, depth: 16, width: 5.63}
      - {material: slab, at: 7, depth: 6, width: 5.63}
      - {material: slab, at: 11, depth: 2, width: 78}
    stirrups: {area: 0.22, spacing: 8, material: no3}
    bars:
      - {at: -8, area: 0.11, material: no3}
      - {at: 8, area: 0.11, material: no3}
      - {at: 11, area: 0.5, material: fabric, diameter: 0.192}
  window_lintel:
    type: composite
    parts:
      - {material: block, at: -4, depth: 16, width: 5.63}
      - {material: slab, at: 7, depth: 6, width: 5.63}
      - {material: slab, at: 11, depth: 2, width: 78}
    stirrups: {area: 0.22, spacing: 8, material: no3}
    bars:
      - {at: -8, area: 0.11, material: no3}
      - {at: -8, area: 0.31, material: no5}
      - {at: 0, area: 0.2, material: no4}
      - {at: 8, area: 0.11, material: no3}
      - {at: 11, area: 0.5, material: fabric, diameter: 0.192}
  spandrel:
    type: composite
    parts:
      - {material: block, at: -24, depth: 16, width: 5.63}
      - {material: slab, at: -13, depth: 6, width: 5.63}
      - {material: slab, at: -9, depth: 2, width: 78}
      - {material: block, at: 12, depth: 40, width: 5.63}
    stirrups: {area: 0.2, spacing: 16, material: no4}
    bars:
      - {at: -28, area: 0.4, material: no4, diameter: 0.5}
      - {at: -20, area: 0.4, material: no4, diameter: 0.5}
      - {at: -12, area: 0.4, material: no4, diameter: 0.5}
      - {at: -9, area: 0.5, material: fabric, diameter: 0.192}
      - {at: -4, area: 0.4, material: no4, diameter: 0.5}
      - {at: 4, area: 0.4, material: no4, diameter: 0.5}
      - {at: 12, area: 0.4, material: no4, diameter: 0.5}
      - {at: 20, area: 0.4, material: no4, diameter: 0.5}
      - {at: 28, area: 0.4, material: no4, diameter: 0.5}
# x runs from the north end.
nodes:
  {column0: [12, 0], base0: [132, 0], sill: [132, 40],
   column1: [12, 100], centre1: [88, 100], extreme1: [176, 100],
   column2: [12, 204], centre2: [88, 204], extreme2: [176, 204]}
supports: {column0: fixed, base0: fixed}
members:
  wall_base: {from: base0, to: sill, section: base, debonded: [8, 0]}
  column_1: {from: column0, to: column1, section: column, rigid_ends: [0, 20]}
  centre_pier_1: {from: sill, to: centre1, section: pier_1, offsets: [[-44, 0], [0, -20]]}
  extreme_pier_1: {from: sill, to: extreme1, section: pier_1, offsets: [[44, 0], [0, -20]]}
  floor_lintel: {from: column1, to: centre1, section: lintel, offsets: [[12, -8], [-24, -8]]}
  spandrel: {from: centre1, to: extreme1, section: spandrel, offsets: [[24, 12], [-24, 12]]}
  column_2: {from: column1, to: column2, section: column, rigid_ends: [4, 20]}
  centre_pier_2: {from: centre1, to: centre2, section: pier_2, rigid_ends: [44, 20]}
  extreme_pier_2: {from: extreme1, to: extreme2, section: pier_2, rigid_ends: [44, 20]}
  door_lintel: {from: column2, to: centre2, section: lintel, offsets: [[12, -8], [-24, -8]]}
  window_lintel: {from: centre2, to: extreme2, section: window_lintel, offsets: [[24, -8], [-24, -8]]}
loads:
  gravity:
    {column1: {fy: -3.55}, centre1: {fy: -7.1}, extreme1: {fy: -3.55},
     column2: {fy: -3.55}, centre2: {fy: -47.9}, extreme2: {fy: -44.35}}
  lateral: {centre1: {fx: 1}, extreme1: {fx: 1}, centre2: {fx: 1}, extreme2: {fx: 1}}
pushover: {control: centre2, to: 1.59, step: 0.01}
options: {slip: true, sliding: true, shear_failure: blondet, p_delta: true}
