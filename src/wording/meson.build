engine_sources += files(
  'excitation.c',
  'parameters.c',
  'sweeps.c',
)
