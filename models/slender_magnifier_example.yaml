# The worked example of Hatzinikolas, Longworth and Warwaruk: 396 kips and 99 kips. Run it with `scam slender`.
title: Moment magnifier example
units: kip-in
materials:
  block: {type: masonry, strength: 2.5, modulus: 1125, tensile_strength: 0.2}
sections:
  wall: {type: rectangle, material: block, depth: 7.625, width: 40}
slender_wall:
  section: wall
  height: 49.5625
  eccentricities: [2.5417, 2.5417]
  interaction: [[100, 320], [135, 343]]     # the two points that the paper reads from its Figure 6
