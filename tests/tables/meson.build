engine_tests += files(
  'test-position-table.c',
)
