sim_sources += files('sim-ca410.c', 'sim-grbl.c', 'sim-meter.c')
sim_sources += files('sim-cr100.c', 'sim-photo-research.c', 'sim-topcon.c')
