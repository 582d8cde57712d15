engine_sources += files(
  'correct.c',
  'listeners.c',
  'loudspeakers.c',
  'tone.c',
)
