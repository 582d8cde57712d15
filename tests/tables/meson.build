engine_tests += files(
  'test-curve-file.c',
  'test-position-table.c',
  'test-table-spellings.c',
)
