engine_tests += files(
  'test-import-choices.c',
  'test-import.c',
  'test-import-again.c',
  'test-import-names.c',
  'test-import-placing.c',
  'test-import-prepared.c',
  'test-import-sofa.c',
)
