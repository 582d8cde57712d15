engine_tests += files(
  'test-score-definitions.c',
  'test-scores.c',
)
