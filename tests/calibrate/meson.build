engine_tests += files(
  'test-calibrate.c',
  'test-sweet-spot.c',
)
