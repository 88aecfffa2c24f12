inspection_port_dep = declare_dependency(
  link_with: static_library(
    'inspection-port',
    files('inspection-port.c', 'pace.c'),
    dependencies: [inspection_dep, flow_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [inspection_dep, flow_dep],
)

panelcheck_gui = executable(
  'panelcheck-gui',
  files('display-loss.c', 'main.c', 'theme.c'),
  dependencies: [program_dep, inspection_port_dep, window_dep],
  install: true,
  install_dir: libexec_dir,
)
