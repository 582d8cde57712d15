engine_sources += files(
  'late.c',
  'measured.c',
  'polynomial.c',
  'response.c',
  'spectrum.c',
  'sphere.c',
  'transducer.c',
)
