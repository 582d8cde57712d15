engine_tests += files(
  'test-compatibility.c',
  'test-guesses.c',
  'test-history.c',
  'test-scene-file.c',
)
