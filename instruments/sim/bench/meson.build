sim_sources += files(
  'sim-bench.c',
  'sim-device.c',
  'sim-io.c',
  'sim-operator.c',
  'sim-sensors.c',
  'sim-server.c',
)
