test_programs += {
  'formats': {
    'sources': files('main.c', 'test-after-verdict.c', 'test-formats.c'),
    'dependencies': [cli_dep, db_test_dep, inspection_dep, declare_dependency(include_directories: include_directories('..'))],
    'depends': [panelcheck],
  },
}
