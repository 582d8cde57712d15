engine_sources += files(
  'predicted.c',
  'sweet-spot.c',
)
