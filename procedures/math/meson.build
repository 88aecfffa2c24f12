knowledge_sources += files('colour.c', 'edid-fields.c', 'edid.c', 'route.c', 'waveform.c')
