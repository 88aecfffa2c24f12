foreach name : ['dates', 'edid-file', 'panel-list', 'scan', 'text-file']
  test_programs += {name: {'sources': files('test-@0@.c'.format(name)), 'dependencies': [knowledge_dep]}}
endforeach
