# Joint WSA100 of Olatunji, Warwaruk and Longworth (1986), as a frame. The load factor is the slab's moment.
title: A slab between two rocking walls
units: kN-m
sections:
  wall: {type: elastic, modulus: 7650000, area: 0.106, inertia: 0.00052}
  slab: {type: elastic, modulus: 25000000, area: 0.2, inertia: 0.00066}
nodes: {bottom: [0, 0], joint: [0, 1.61], top: [0, 3.22], tip: [0.85, 1.61]}
supports: {bottom: pinned, top: [x], tip: [x]}
members:
  lower: {from: bottom, to: joint, section: wall, rigid_ends: [0, 0.1], rocking: {ends: [to], depth: 0.19}}
  upper: {from: joint, to: top, section: wall, rigid_ends: [0.1, 0], rocking: {ends: [from], depth: 0.19}}
  slab: {from: joint, to: tip, section: slab}
loads:
  gravity: {top: {fy: -104.7}}
  lateral: {tip: {fy: -1.17647}}
pushover: {control: tip, dof: y, to: -0.03}
