foreach name : ['colorimeter', 'meters', 'stage', 'sim-optics']
  test_programs += {name: {'sources': files('optics-rig.c', 'test-' + name + '.c'), 'dependencies': [sim_dep]}}
endforeach

test_programs += {
  'colorimeter-role': {
    'sources': files('colorimeter-role.c', 'optics-rig.c', 'test-conformance.c', 'test-k10.c', 'test-zero.c'),
    'dependencies': [rig_dep],
  },
}
