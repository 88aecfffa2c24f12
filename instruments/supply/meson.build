instruments_sources += files('scpi-supply.c', 'supply.c')
