engine_sources += files(
  'build.c',
  'geometry.c',
  'names.c',
  'orient.c',
  'plan.c',
  'positions.c',
  'propose.c',
  'scan.c',
  'tune.c',
)
