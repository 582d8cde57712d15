engine_tests += files(
  'test-heads.c',
  'test-pattern-files.c',
  'test-pattern-sums.c',
)
