engine_tests += files(
  'test-figure-export.c',
  'test-plot-data.c',
  'test-plot-drawing.c',
)
