engine_tests += files(
  'test-score-definitions.c',
  'test-listening.c',
  'test-scores.c',
)
