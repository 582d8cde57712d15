test_environment = environment({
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
    env: test_environment, depends: unroom_cli, protocol: 'tap', timeout: 600)
endforeach

if fs.exists('app/meson.build')
  subdir('app')
endif
