engine_sources += files(
  'build.c',
  'frame.c',
  'geometry.c',
  'names.c',
  'orient.c',
  'plan.c',
  'positions.c',
  'propose.c',
  'scan.c',
  'tune.c',
  'unplaced.c',
)
