plots_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [words_dep, dependency('pangocairo', include_type: 'system')],
)
