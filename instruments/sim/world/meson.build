sim_sources += files(
  'sim-light.c',
  'sim-panel.c',
  'sim-power.c',
  'sim-referee.c',
  'sim-trace.c',
  'sim-world.c',
)
