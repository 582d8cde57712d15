config = configuration_data()
config.set_quoted('UR_VERSION', meson.project_version())
config.set_quoted('UR_APP_ID', app_id)
config.set_quoted('UR_LOCALE_DIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'config.h', configuration: config)

source_root = include_directories('.')
engine_sources = run_command('sh', '-c',
  'find . -name "*.c" -not -path "./app/*" -not -path "./cli/*" | sort', check: true).stdout().split()
engine_library = static_library('unroom-engine', engine_sources,
  dependencies: engine_dependencies)
engine = declare_dependency(link_with: engine_library, include_directories: source_root,
  dependencies: engine_dependencies)

unroom_cli = executable('unroom-cli',
  run_command('sh', '-c', 'ls cli/*.c', check: true).stdout().split(),
  dependencies: engine, install: true)

if fs.exists('app/meson.build')
  subdir('app')
endif
