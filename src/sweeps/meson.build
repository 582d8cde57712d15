engine_sources += files(
  'channels.c',
  'damage.c',
  'dispersion.c',
  'distortion.c',
  'estimate.c',
  'played.c',
  'recorded.c',
  'responses.c',
  'timing.c',
)
