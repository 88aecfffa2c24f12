test_programs += {
  'words': {
    'sources': files('test-language.c', 'test-reasons.c', 'test-words.c'),
    'dependencies': [words_dep, rig_dep],
    'depends': translations,
  },
}

test_programs += {
  'views': {
    'sources': files('../window/display.c', 'test-views.c'),
    'dependencies': [views_dep, rig_dep, declare_dependency(include_directories: include_directories('../window'))],
    'env': {
      'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(meson.current_source_dir() / '../window/leaks.supp'),
    },
  },
}
