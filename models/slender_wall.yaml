# A hollow block wall, 40 in long, under an eccentric load. Run it with `scam slender`.
title: Slender hollow wall
units: kip-in
materials:
  block: {type: masonry, strength: 2.5, modulus: 1875}
sections:
  wall: {type: block, material: block, depth: 7.625, width: 40, face_shell: 1.25}
slender_wall: {section: wall, height: 144, eccentricities: [1.9, 1.9]}
