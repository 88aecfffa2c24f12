subdir('base')

drivers_sources = []
drivers_libraries = []
subdir('stream')
subdir('scpi')
subdir('kernel')
subdir('trace')

drivers_include = include_directories('stream', 'scpi', 'kernel', 'trace')
drivers_dep = declare_dependency(
  link_with: static_library(
    'drivers',
    drivers_sources,
    include_directories: drivers_include,
    c_pch: 'base/pch/gio-pch.h',
    dependencies: [base_dep, drivers_libraries],
  ),
  include_directories: drivers_include,
  dependencies: base_dep,
)
