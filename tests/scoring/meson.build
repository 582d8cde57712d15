engine_tests += files(
  'test-scores.c',
)
