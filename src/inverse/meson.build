engine_sources += files(
  'robust-belief.c',
  'robust-ladder.c',
  'robust.c',
  'solve.c',
  'spectra.c',
  'window.c',
)
