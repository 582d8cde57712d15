engine_sources += files(
  'energy-profile.c',
  'listening.c',
  'local-error.c',
  'octave-bank.c',
  'playing.c',
  'row-scores.c',
  'scoring.c',
  'trial.c',
  'truth.c',
  'whole-band.c',
)
