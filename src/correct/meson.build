engine_sources += files(
  'correct.c',
  'file-peaks.c',
  'listeners.c',
  'loudspeakers.c',
  'tone.c',
)
