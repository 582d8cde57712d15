engine_tests += files(
  'test-core.c',
)
