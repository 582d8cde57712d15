engine_tests += files(
  'test-inverse.c',
  'test-robust.c',
)
