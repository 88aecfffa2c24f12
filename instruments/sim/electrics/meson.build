sim_sources += files('sim-acquisition.c', 'sim-dp832.c', 'sim-ds1000z-readout.c', 'sim-ds1000z.c', 'sim-scpi.c')
