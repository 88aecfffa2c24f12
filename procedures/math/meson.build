knowledge_sources += files(
  'colour.c',
  'edid-fields.c',
  'edid.c',
  'flicker.c',
  'gamma.c',
  'route.c',
  'tones.c',
  'transition.c',
  'viewing.c',
  'waveform.c',
)
