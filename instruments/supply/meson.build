instruments_sources += files('scpi-supply.c', 'supply.c')
instruments_sources += files('ina226.c')
