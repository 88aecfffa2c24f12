instruments_sources += files('ds1000z.c', 'scope.c')
