# The hollow test wall of Olatunji, Warwaruk and Longworth (1986), and their joint WSA100. Run it with `scam joint`.
title: Hollow wall at a slab
units: kN-m
materials:
  block:                        # 0.7 of the strength at a modulus of 750 times it, then straight to the strength
    {type: points, points: [[-0.002, -10200], [-0.00093333, -7140]], capacity_strain: 0.002}
sections:
  wall: {type: block, material: block, depth: 0.19, width: 0.995, face_shell: 0.0532}
wall_end: {section: wall, height: 1.6, compression: 400}
slab_joint: {thickness: 0.19, slab_depth: 0.2, clear_height: 1.51, lever: 0.85, upper_load: 104.7}
