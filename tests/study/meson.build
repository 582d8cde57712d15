engine_tests += files(
  'test-memory.c',
  'test-pipeline.c',
  'test-stages.c',
  'test-worker.c',
)
