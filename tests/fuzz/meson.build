if not get_option('fuzzers')
  subdir_done()
endif

fuzzers = []
foreach source : run_command('sh', '-c', 'ls fuzz-*.c', check: true).stdout().split()
  fuzzers += executable(fs.stem(source), source, dependencies: engine,
    link_args: '-fsanitize=fuzzer')
endforeach
alias_target('fuzzers', fuzzers)
