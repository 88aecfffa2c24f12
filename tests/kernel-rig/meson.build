# Not among the tests that meson runs: the script `run` packs the guest, and then starts test-kernel.
executable('show-pictures', 'show-pictures.c', dependencies: drivers_dep)
executable(
  'test-kernel',
  files('bridge.c', 'frame.c', 'guest.c', 'rig.c', 'test-inspection.c', 'test-kernel.c'),
  dependencies: [cli_dep, station_dep],
)
