drivers_sources += files('stream.c')
