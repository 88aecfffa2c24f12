central_server_dep = declare_dependency(
  link_with: static_library('central-server', files('server.c'), dependencies: central_dep),
  include_directories: include_directories('.'),
  dependencies: central_dep,
)

test_programs += {
  'sync': {
    'sources': files('test-sync.c'),
    'dependencies': [central_server_dep, db_test_dep, cli_dep, declare_dependency(include_directories: include_directories('..'))],
    'depends': [panelcheck, panelcheck_central],
  },
}

test_programs += {
  'cli-fetch': {
    'sources': files('test-fetch.c'),
    'dependencies': [central_server_dep, db_test_dep, cli_dep, declare_dependency(include_directories: include_directories('..'))],
    'depends': terminal_programs,
    'env': {'PANELCHECK_CENTRAL_PROGRAM': panelcheck_central.full_path()} + (with_reports ? {'WITH_REPORTS': '1'} : {}),
  },
}
