engine_tests += files(
  'test-sweet-spot.c',
)
