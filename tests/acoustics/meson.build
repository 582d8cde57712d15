engine_tests += files(
  'test-excitation.c',
  'test-parameter-definitions.c',
  'test-room-parameters.c',
)
