example_resources = gnome.compile_resources(
  'example-resources',
  'examples.gresource.xml',
  source_dir: '../../packaging/examples',
  c_name: 'pc_example',
)

station_dep = declare_dependency(
  link_with: static_library(
    'station',
    files('faulty-panel.c', 'folders.c', 'good-panel.c', 'station.c', 'virtual-panel.c'),
    files('claim.c', 'cures.c', 'doctor.c', 'guard.c', 'station-file.c'),
    example_resources,
    c_pch: '../../drivers/base/pch/gio-pch.h',
    dependencies: [procedures_dep, sim_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [procedures_dep, sim_dep],
)
