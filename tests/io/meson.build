engine_tests += files(
  'test-audio-file.c',
  'test-audio-formats.c',
  'test-resample.c',
  'test-sofa-reader.c',
)
