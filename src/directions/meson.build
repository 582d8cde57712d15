engine_sources += files(
  'transducer.c',
)
