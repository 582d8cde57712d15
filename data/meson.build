data_folder = get_option('datadir')
translations = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
  type: 'desktop', po_dir: translations, install: true, install_dir: data_folder / 'applications')
metainfo = i18n.merge_file(input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
  po_dir: translations, install: true, install_dir: data_folder / 'metainfo')
install_data(app_id + '.mime.xml', rename: app_id + '.xml',
  install_dir: data_folder / 'mime' / 'packages')
install_subdir('examples', install_dir: data_folder / 'unroom')

# Installed compiled, in a folder of our own, so that any prefix works with no further step.
schemas = custom_target(input: app_id + '.gschema.xml', output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@',
    meson.current_source_dir()],
  install: true, install_dir: data_folder / 'unroom')

desktop_validator = find_program('desktop-file-validate', required: false)
if desktop_validator.found()
  test('desktop-file', desktop_validator, args: desktop_file, suite: 'data')
endif
appstream = find_program('appstreamcli', required: false)
if appstream.found()
  test('metainfo', appstream, args: ['validate', '--no-net', metainfo], suite: 'data')
endif
