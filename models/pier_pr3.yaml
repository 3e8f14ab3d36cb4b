# The quarter-scale grouted pier PR 3 of Balachandran (1974), loaded along its diagonal. It failed at 3352 lb.
title: Pier PR 3
units: lb-in
materials:
  block: {type: masonry, strength: 1491}
  wire: {type: steel, yield_strength: 68000}
sections:
  pier:
    {type: rectangle, material: block, depth: 12, width: 1.9, shear_strength: balachandran,
     bars: [{at: -5, area: 0.017, material: wire}, {at: 5, area: 0.017, material: wire}]}
nodes: {base: [0, 0], top: [0, 12]}
supports: {base: fixed, top: [rotation]}
members:
  pier: {from: base, to: top, section: pier}
loads:
  lateral: {top: {fx: 1, fy: -1}}
pushover: {control: top, to: 0.15}
