# The flow needs no GTK, so it is tested without a display.
flow_dep = declare_dependency(
  link_with: static_library(
    'flow',
    files(
      'flow-scan.c',
      'flow.c',
      'key-sorter.c',
      'preferences.c',
      'scan-listener.c',
      'shift.c',
      'worker.c',
    ),
    dependencies: [procedures_dep, db_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [procedures_dep, db_dep],
)

window_lib = static_library(
  'window',
  files(
    'approve-button.c',
    'calibration-banner.c',
    'choices-bar.c',
    'defect-view.c',
    'elsewhere-bar.c',
    'figure-view.c',
    'idle-view.c',
    'inspect-page.c',
    'load-view.c',
    'menu.c',
    'notice-bar.c',
    'pages.c',
    'parts.c',
    'plant-status.c',
    'power-bar.c',
    'probe-map.c',
    'prompt-view.c',
    'rack-page.c',
    'readings-view.c',
    'result-view.c',
    'retest-view.c',
    'run-view.c',
    'serial-entry.c',
    'shift-panel.c',
    'sim-banner.c',
    'wedge.c',
    'window.c',
  ),
  lots_sources,
  gnome.compile_resources('window-resources', 'window.gresource.xml', c_name: 'pc_window'),
  include_directories: lots_include,
  c_pch: '../views/pch/adwaita-pch.h',
  dependencies: [flow_dep, lookup_page_dep, report_dep, station_page_dep, trends_page_dep],
)

window_dep = declare_dependency(
  link_with: window_lib,
  dependencies: [flow_dep, lookup_page_dep, station_page_dep, trends_page_dep],
)
