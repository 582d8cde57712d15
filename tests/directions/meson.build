engine_tests += files(
  'test-directed-field.c',
  'test-heads.c',
  'test-pattern-files.c',
  'test-pattern-sums.c',
)
