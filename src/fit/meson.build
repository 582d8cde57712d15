engine_sources += files(
  'aim-scan.c',
  'band-fit.c',
  'descent.c',
  'echoes.c',
  'fit.c',
  'image-gain.c',
  'problem.c',
  'products.c',
  'residual.c',
  'wall-scan.c',
)
