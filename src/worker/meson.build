engine_sources += files(
  'extras.c',
  'worker.c',
)
