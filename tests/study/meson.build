engine_tests += files(
  'test-memory.c',
  'test-pipeline.c',
  'test-scores.c',
  'test-worker.c',
)
