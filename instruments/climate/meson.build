instruments_sources += files('climate.c')
