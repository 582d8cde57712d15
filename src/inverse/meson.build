engine_sources += files(
  'expected-response.c',
  'robust-solve.c',
  'robust.c',
  'solve.c',
  'windowed.c',
)
