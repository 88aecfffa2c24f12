test_programs += {
  'plots': {
    'sources': files('picture.c', 'test-plots.c'),
    'dependencies': [plots_dep, m_dep],
    'env': {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / '../window/leaks.supp'},
  },
}
