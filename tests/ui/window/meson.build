probe = shared_module(
  'window-probe',
  'probe.c',
  dependencies: [adwaita_dep, json_dep, dependency('gtk4-x11', include_type: 'system'), dependency('x11')],
  override_options: ['b_sanitize=none'],
)

gui_harness_dep = declare_dependency(
  link_with: static_library(
    'gui-harness',
    files('display.c', 'gui.c', 'query.c', 'served.c'),
    c_args: [
      '-DPC_PROGRAM="@0@"'.format(panelcheck.full_path()),
      '-DPC_PROBE="@0@"'.format(probe.full_path()),
      '-DPC_LEAK_SUPPRESSIONS="@0@"'.format(meson.current_source_dir() / 'leaks.supp'),
    ],
    dependencies: [cli_dep, sqlite_dep],
  ),
  dependencies: cli_dep,
)

test_programs += {
  'window': {
    'sources': files('main.c', 'test-inspect.c', 'test-lookup.c', 'test-lots.c', 'test-plant.c', 'test-scans.c', 'test-tour.c', 'test-trends.c', 'test-visual.c'),
    'dependencies': [gui_harness_dep, central_server_dep],
    'depends': [panelcheck, panelcheck_central, panelcheck_gui, probe, translations],
  },
}
