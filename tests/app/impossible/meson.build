test_programs += {
  'impossible': {
    'sources': files('main.c', 'test-doubts.c', 'test-readings.c', 'test-settings.c'),
    'dependencies': [cli_dep, rig_dep],
    'depends': [panelcheck],
  },
}
