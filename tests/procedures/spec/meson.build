foreach name, dependency : {
  'catalog': procedures_dep,
  'edid-check': procedures_dep,
  'model': procedures_dep,
  'reference': procedures_dep,
  'station': station_dep,
  'virtual-panel': station_dep,
}
  test_programs += {
    'spec-' + name: {'sources': files('spec-support.c', 'test-' + name + '.c'), 'dependencies': dependency},
  }
endforeach
