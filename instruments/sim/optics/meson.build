sim_sources += files(
  'sim-cr100.c',
  'sim-grbl.c',
  'sim-k10.c',
  'sim-konica-ca.c',
  'sim-meter.c',
  'sim-photo-research.c',
  'sim-topcon.c',
)
