foreach name, dependency : {
  'catalog': knowledge_dep,
  'edid-check': knowledge_dep,
  'model': knowledge_dep,
  'reference': knowledge_dep,
  'station': station_dep,
  'virtual-panel': station_dep,
}
  test_programs += {
    'spec-' + name: {'sources': files('spec-support.c', 'test-' + name + '.c'), 'dependencies': dependency},
  }
endforeach
