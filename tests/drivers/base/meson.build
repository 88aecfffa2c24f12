foreach name : ['clock', 'ini', 'text']
  test_programs += {name: {'sources': files('test-' + name + '.c')}}
endforeach
