test_programs += {
  'store-whole': {
    'sources': files('main.c', 'test-chain.c', 'test-commands.c', 'test-migration.c'),
    'dependencies': [db_test_dep, cli_dep, declare_dependency(include_directories: include_directories('..'))],
    'depends': [panelcheck],
  },
}
