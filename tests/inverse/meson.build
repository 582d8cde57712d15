engine_tests += files(
  'test-inverse.c',
  'test-robust-formula.c',
  'test-robust.c',
)
