engine_tests += files(
  'test-pipeline.c',
  'test-scores.c',
  'test-worker.c',
)
