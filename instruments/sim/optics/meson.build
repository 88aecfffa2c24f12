sim_sources += files('sim-k10.c', 'sim-konica-ca.c', 'sim-grbl.c', 'sim-meter.c')
sim_sources += files('sim-cr100.c', 'sim-photo-research.c', 'sim-topcon.c')
