engine_sources += files(
  'from-sofa.c',
  'level-table.c',
  'load.c',
  'samples.c',
)
