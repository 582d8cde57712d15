engine_sources += files(
  'causal.c',
  'expected-response.c',
  'robust-solve.c',
  'robust.c',
  'solve.c',
  'windowed.c',
)
