executable('unroom-bench',
  'main.c', 'peers.c', 'programs.c', 'setup.c', 'simulation.c', 'sliders.c', 'targets.c',
  'timing.c',
  c_args: '-DPEERS_SCRIPT="@0@"'.format(meson.current_source_dir() / 'peers.py'),
  dependencies: engine)
