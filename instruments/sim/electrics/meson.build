sim_sources += files(
  'sim-acquisition.c',
  'sim-dp832.c',
  'sim-ka3005p.c',
  'sim-rigol-readout.c',
  'sim-rigol-scope.c',
  'sim-scpi-supplies.c',
  'sim-scpi.c',
  'sim-siglent-scope.c',
  'sim-supply.c',
)
