title: Shop front
units: kip-in
materials:
  block: {type: masonry, strength: 2000 psi}
  bar: {type: steel, yield_strength: 66 ksi, hardening_ratio: 1%}
wall:
  length: 20 ft
  height: 20 ft 8 in
  thickness: 7 5/8 in
  material: block
  openings:
    - {x: 4 ft, y: 0, width: 4 ft, height: 7 ft 4 in, name: door}
    - {x: 12 ft, y: 3 ft 4 in, width: 4 ft, height: 4 ft}
    - {x: 4 ft, y: 13 ft 4 in, width: 4 ft, height: 4 ft}
    - {x: 12 ft, y: 13 ft 4 in, width: 4 ft, height: 4 ft}
  vertical_bars: [{x: {first: 4 in, spacing: 8 in}, size: "#4", material: bar}]
  horizontal_bars: [{y: {first: 4 in, spacing: 48 in}, size: "#4", material: bar}]
  floors: [{level: 10 ft, weight: 90 kip}, {level: 20 ft, weight: 70 kip}]
pushover: {pattern: triangular, drift: 0.1%, step: 0.12}
spectrum: {type: asce, short: 1.0 g, one_second: 0.6 g}
