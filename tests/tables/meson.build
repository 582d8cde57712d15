engine_tests += files(
  'test-position-table.c',
  'test-table-spellings.c',
)
