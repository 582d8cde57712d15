engine_tests += files(
  'test-bands.c',
  'test-kernels.c',
  'test-room.c',
  'test-simulate.c',
)
