instruments_sources += files('korad.c', 'scpi-supply-makes.c', 'scpi-supply.c', 'supply.c')
instruments_sources += files('ina226.c')
