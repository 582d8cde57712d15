# Tests of the German locale get one of their own, so the machine needs none.
german_locale = []
localedef = find_program('localedef', required: false)
if localedef.found() and fs.exists('/usr/share/i18n/locales/de_DE')
  german_locale = custom_target(output: 'de_DE.UTF-8',
    build_by_default: true,
    command: [localedef, '--inputfile=de_DE', '--charmap=UTF-8', '@OUTPUT@'])
endif

test_environment = environment({
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'LOCPATH': meson.current_build_dir() + ':/usr/lib/locale',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'UNROOM_CLI': unroom_cli.full_path(),
})
support_library = static_library('test-support',
  run_command('sh', '-c', 'ls support/*.c', check: true).stdout().split(), dependencies: engine)
test_support = declare_dependency(link_with: support_library, dependencies: engine,
  include_directories: include_directories('.'))

foreach source : run_command('sh', '-c', 'ls test-*.c || true', check: true).stdout().split()
  name = fs.stem(source)
  test(name, executable(name, source, dependencies: test_support),
    env: test_environment, depends: [unroom_cli, german_locale], protocol: 'tap', timeout: 600)
endforeach

subdir('fuzz')
if fs.exists('app/meson.build')
  subdir('app')
endif
