engine_sources += files(
  'correct.c',
  'listeners.c',
  'loudspeakers.c',
  'room-model.c',
  'tone.c',
)
