instruments_sources += files('scanner.c')
