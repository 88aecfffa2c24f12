test_programs += {
  'kept': {
    'sources': files('test-kept.c'),
    'dependencies': [
      cli_dep,
      inspection_dep,
      central_dep,
      with_gui ? [inspection_port_dep, declare_dependency(compile_args: '-DPC_WITH_WINDOW')] : [],
    ],
    'depends': [panelcheck],
  },
}
