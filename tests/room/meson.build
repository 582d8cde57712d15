engine_tests += files(
  'test-air.c',
  'test-bands.c',
  'test-ends.c',
  'test-kernels.c',
  'test-room.c',
  'test-simulate.c',
)
