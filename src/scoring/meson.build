engine_sources += files(
  'energy-profile.c',
  'local-error.c',
  'playing.c',
  'scoring.c',
  'source-filter.c',
  'trial.c',
  'truth.c',
)
