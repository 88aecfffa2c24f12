test_programs += {
  'lookup': {
    'sources': files('page-rig.c', 'test-lookup.c'),
    'dependencies': [
      lookup_page_dep,
      db_test_dep,
      gui_harness_dep,
      declare_dependency(include_directories: include_directories('../../db', '../window')),
    ],
    'env': {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / '../window/leaks.supp'},
  },
}
