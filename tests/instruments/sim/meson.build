foreach name : ['io', 'light', 'operator', 'power', 'referee', 'server']
  test_programs += {'sim-' + name: {'sources': files('rig.c', 'test-' + name + '.c'), 'dependencies': [sim_dep]}}
endforeach
