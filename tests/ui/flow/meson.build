test_programs += {
  'flow': {
    'sources': files('test-flow.c', 'test-key-sorter.c'),
    'dependencies': [inspection_port_dep],
  },
}
