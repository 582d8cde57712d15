engine_tests += files(
  'test-calibrate.c',
  'test-calibration-report.c',
)
