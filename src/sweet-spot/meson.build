engine_sources += files(
  'sweet-spot.c',
)
