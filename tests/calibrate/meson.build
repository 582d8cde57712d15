engine_tests += files(
  'test-calibrate.c',
  'test-calibration-report.c',
  'test-fitted-band.c',
)
