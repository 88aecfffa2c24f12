test_programs += {
  'commissioning': {
    'sources': files('main.c', 'test-doctor.c', 'test-station-command.c'),
    'dependencies': [cli_dep, station_dep],
    'env': pty_shim_env,
    'depends': [panelcheck, pty_shim],
  },
}
