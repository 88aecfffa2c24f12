test_programs += {
  'supply-conformance': {'sources': files('test-conformance.c', 'supply-rig.c'), 'dependencies': [rig_dep]},
}
