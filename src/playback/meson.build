engine_sources += files(
  'audition-files.c',
  'audition.c',
  'binaural.c',
  'chain.c',
  'channel-order.c',
  'convolver.c',
  'demo-sound.c',
  'export-files.c',
  'export.c',
  'headroom.c',
  'loudness.c',
  'render.c',
)
