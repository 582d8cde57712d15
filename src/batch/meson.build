engine_sources += files(
  'grid-folder.c',
  'grid-record.c',
  'grid-sofa.c',
  'grid.c',
  'mesh.c',
  'sweep.c',
  'values.c',
  'variation.c',
)
