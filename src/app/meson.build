toolkit = declare_dependency(
  dependencies: [
    engine,
    dependency('gtk4', version: '>= 4.8', include_type: 'system'),
    dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  ],
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ],
)

# Paths from the top of the project, which are also their paths under /org/unroom/Unroom.
resource_files = run_command('sh', '-c',
  'cd ../.. && find ui data icons -name "*.ui" -o -name "*.css" -o -name "*.svg" -o -name "*.unroom" | sort',
  check: true).stdout().split()
resource_lines = []
foreach file : resource_files
  resource_lines += '    <file>@0@</file>'.format(file)
endforeach
resource_list = configure_file(input: 'unroom.gresource.xml.in', output: 'unroom.gresource.xml',
  configuration: {'FILES': '\n'.join(resource_lines)})
resources = gnome.compile_resources('resources', resource_list,
  source_dir: meson.project_source_root(), c_name: 'ur')
# Linked whole: nothing refers to the constructor that registers the resources.
resource_library = static_library('unroom-resources', resources, dependencies: toolkit)

app_sources = run_command('sh', '-c', 'find . -name "*.c" -not -path ./main.c | sort',
  check: true).stdout().split()
app_library = static_library('unroom-app', app_sources, dependencies: toolkit)
app = declare_dependency(link_with: app_library, link_whole: resource_library,
  dependencies: toolkit)

unroom = executable('unroom', 'main.c', dependencies: app, install: true)
