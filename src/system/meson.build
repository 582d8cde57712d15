engine_sources += files(
  'atomic-file.c',
  'csv-writer.c',
  'memory.c',
  'notes.c',
  'startup.c',
  'text-file.c',
)
