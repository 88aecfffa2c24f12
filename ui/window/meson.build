window_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [lookup_page_dep, station_page_dep],
)
