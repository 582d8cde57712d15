engine_tests += files(
  'test-cli.c',
  'test-faults.c',
  'test-verdicts.c',
)
