on_xvfb = find_program('on-xvfb')
harness_library = static_library('test-harness', 'harness.c', 'harness-input.c',
  dependencies: [app, test_support])
harness = declare_dependency(link_with: harness_library, dependencies: [app, test_support])

foreach source : run_command('sh', '-c', 'ls test-*.c || true', check: true).stdout().split()
  name = fs.stem(source)
  test(name, on_xvfb, args: executable(name, source, dependencies: harness), suite: 'app',
    env: test_environment, depends: [unroom, unroom_cli, german_locale],
    protocol: 'tap', timeout: 600)
endforeach
