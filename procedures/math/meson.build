knowledge_sources += files('colour.c', 'edid-fields.c', 'edid.c', 'gamma.c', 'route.c', 'waveform.c')
knowledge_sources += files('viewing.c')
knowledge_sources += files('flicker.c', 'tones.c', 'transition.c')
