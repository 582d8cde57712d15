manual = custom_target(output: 'unroom-cli.1',
  command: [find_program('../build-aux/make-manual'), unroom_cli], capture: true,
  install: true, install_dir: get_option('mandir') / 'man1')
install_man('unroom.1')
install_subdir('.', install_dir: get_option('datadir') / 'doc' / 'unroom',
  exclude_files: ['meson.build', 'unroom.1'])
meson.add_install_script('../build-aux/point-manual-at-examples', get_option('datadir'))
install_data('../build-aux/unroom-cli.bash', rename: 'unroom-cli',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
