engine_sources += files(
  'decay.c',
  'deconvolve.c',
  'excitation.c',
  'parameters.c',
  'sequence.c',
)
