sim_sources += files(
  'sim-dpcd.c',
  'sim-light.c',
  'sim-panel.c',
  'sim-power.c',
  'sim-referee.c',
  'sim-sight.c',
  'sim-trace.c',
  'sim-world.c',
)
