engine_sources += files(
  'atomic-file.c',
  'csv-writer.c',
  'library.c',
  'memory.c',
  'notes.c',
  'startup.c',
  'text-file.c',
  'words.c',
)
