engine_sources += files(
  'against.c',
  'dr-curve.c',
  'memory-need.c',
  'optimise.c',
  'pipeline.c',
  'result.c',
  'score.c',
  'simulated.c',
  'stages.c',
  'stand-in.c',
  'survey.c',
  'warnings.c',
)
