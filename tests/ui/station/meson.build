# Xlib is how the tests look at the monitors.
test_programs += {
  'station': {
    'sources': files('main.c', 'test-hand-probing.c', 'test-instruments.c'),
    'dependencies': [
      cli_dep,
      station_dep,
      with_x11 ? declare_dependency(
        sources: files('desk.c', 'test-window-pattern.c'),
        compile_args: '-DPC_HAVE_X11',
        dependencies: dependency('x11', include_type: 'system'),
      ) : [],
    ],
    'env': {'PANELCHECK_LIBEXEC_DIR': meson.project_build_root() / 'app'},
    'depends': [panelcheck, panelcheck_pattern],
  },
}
