engine_tests += files(
  'test-geometry.c',
  'test-panes.c',
)
