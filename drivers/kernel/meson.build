drivers_sources += files('picture.c', 'remote.c')
