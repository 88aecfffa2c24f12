sim_sources += files('sim-acquisition.c', 'sim-dp832.c', 'sim-rigol-readout.c', 'sim-rigol-scope.c', 'sim-siglent-scope.c', 'sim-scpi.c')
sim_sources += files('sim-ka3005p.c', 'sim-scpi-supplies.c', 'sim-supply.c')
