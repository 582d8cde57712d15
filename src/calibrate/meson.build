engine_sources += files(
  'calibrate.c',
  'changes.c',
  'fitted-scene.c',
  'hold-out.c',
  'tables.c',
  'verdict.c',
)
