station_dep = declare_dependency(
  link_with: static_library(
    'station',
    files('faulty-panel.c', 'folders.c', 'good-panel.c', 'station.c', 'virtual-panel.c'),
    dependencies: [procedures_dep, sim_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [procedures_dep, sim_dep],
)
