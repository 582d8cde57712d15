engine_tests += files(
  'test-export.c',
  'test-pipewire.c',
  'test-render.c',
)
