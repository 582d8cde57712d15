engine_tests += files(
  'test-excitation.c',
  'test-room-parameters.c',
)
