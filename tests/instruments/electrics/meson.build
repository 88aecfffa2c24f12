electrics_rig_dep = declare_dependency(
  link_with: static_library('electrics-rig', files('rig.c'), dependencies: [sim_dep, support_dep]),
  dependencies: sim_dep,
)

foreach name : ['scpi', 'scope', 'sim-scpi', 'supply']
  test_programs += {name: {'sources': files('test-' + name + '.c'), 'dependencies': [electrics_rig_dep]}}
endforeach
