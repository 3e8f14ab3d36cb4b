model: wall.yaml
grid:
  wall.thickness: [7.625, -1]
  pushover.pattern: [uniform, mode]
