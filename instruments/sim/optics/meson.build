sim_sources += files('sim-ca410.c', 'sim-grbl.c', 'sim-meter.c')
