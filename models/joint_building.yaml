# Design example A of Olatunji, Warwaruk and Longworth (1986), per metre of wall. Run it with `scam joint`.
# The bars are assumed: those in the report cannot be read.
title: Outer wall of eight storeys
units: kN-m
materials:
  block: {type: masonry, strength: 10000, modulus: 9690000}
  bar: {type: steel, yield_strength: 400000}
sections:
  wall:
    {type: block, material: block, depth: 0.19, width: 1, face_shell: 0.032, grouted: 1,
     bars: [{at: 0, area: 0.0006, material: bar}]}
building:
  {section: wall, storeys: 8, storey_height: 3, span: 6.5, slab_modulus: 22360000, slab_depth: 0.15,
   floor_load: 9.98, floor_reaction: 32.9, wall_weight: 8.8, parapet_weight: 3.53}
