engine_tests += files(
  'test-audio-file.c',
  'test-resample.c',
)
