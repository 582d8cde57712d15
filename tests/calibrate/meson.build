engine_tests += files(
  'test-calibrate.c',
)
