engine_tests += files(
  'test-batch.c',
)
