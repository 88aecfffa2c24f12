foreach name : ['colour', 'edid', 'route', 'waveform']
  test_programs += {name: {'sources': files('test-@0@.c'.format(name)), 'dependencies': [knowledge_dep]}}
endforeach
