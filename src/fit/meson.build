engine_sources += files(
  'band-fit.c',
  'descent.c',
  'echoes.c',
  'fit.c',
  'problem.c',
  'products.c',
  'residual.c',
  'wall-scan.c',
)
