engine_tests += files(
  'test-import.c',
  'test-import-names.c',
)
