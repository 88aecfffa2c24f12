instruments_sources += files('grbl-link.c', 'grbl.c', 'stage.c')
