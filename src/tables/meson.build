engine_sources += files(
  'point-words.c',
  'position-table.c',
  'table-cells.c',
  'table-header.c',
  'table-rows.c',
  'table-values.c',
)
