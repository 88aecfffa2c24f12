drivers_sources += files('scpi.c')
