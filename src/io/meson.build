engine_sources += files(
  'audio-file.c',
  'audio-stream.c',
  'convolver-brutefir.c',
  'convolver-camilladsp.c',
  'convolver-config.c',
  'convolver-pipewire.c',
  'excitation-file.c',
  'json-writer.c',
  'resample.c',
  'scene-document.c',
  'scene-reader.c',
  'scene-writer.c',
)
