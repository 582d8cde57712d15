engine_tests += files(
  'test-sweet-spot-trials.c',
  'test-sweet-spot.c',
)
