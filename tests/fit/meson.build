engine_tests += files(
  'test-cost.c',
  'test-fit.c',
)
