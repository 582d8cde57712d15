engine_tests += files(
  'test-causal-design.c',
  'test-causal-limits.c',
  'test-kriging.c',
  'test-sound-field.c',
  'test-subbands.c',
  'test-wiener-hopf.c',
)
