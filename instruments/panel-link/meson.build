instruments_sources += files(
  'child-stream.c',
  'dpcd.c',
  'edid-source.c',
  'i2c-edid.c',
  'kms-pattern.c',
  'pattern-source.c',
  'window-pattern.c',
)
libexec_dir = get_option('prefix') / get_option('libexecdir') / 'panelcheck'
