foreach name : ['colorimeter', 'meters', 'stage', 'sim-optics']
  test_programs += {name: {'sources': files('optics-rig.c', 'test-' + name + '.c'), 'dependencies': [sim_dep]}}
endforeach
