rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [station_dep, support_dep]),
  include_directories: include_directories('.'),
  dependencies: station_dep,
)

foreach name : ['corners', 'endings', 'limits', 'manual', 'sensors', 'values']
  test_programs += {'sequencer-' + name: {'sources': files('test-' + name + '.c'), 'dependencies': [rig_dep]}}
endforeach
test_programs += {'sequencer-scopes': {'sources': files('test-scopes.c'), 'dependencies': [rig_dep]}}
test_programs += {'sequencer-full': {'sources': files('test-full.c'), 'dependencies': [rig_dep]}}
test_programs += {'sequencer-link': {'sources': files('test-link.c'), 'dependencies': [rig_dep]}}
test_programs += {'decisions': {'sources': files('test-decisions.c'), 'dependencies': [rig_dep]}}
test_programs += {
  'warmup-stable': {'sources': files('test-stable.c'), 'dependencies': [rig_dep]},
}
test_programs += {'sequencer-photodiode': {'sources': files('test-photodiode.c'), 'dependencies': [rig_dep]}}
test_programs += {'sequencer-visual': {'sources': files('test-visual.c'), 'dependencies': [rig_dep, db_dep]}}
test_programs += {'sequencer-faults': {'sources': files('test-faults.c', 'injector.c'), 'dependencies': [rig_dep]}}
