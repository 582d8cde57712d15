engine_tests += files(
  'test-resample.c',
)
