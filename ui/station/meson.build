station_page_dep = declare_dependency(
  link_with: static_library(
    'station-page',
    files('instrument-list.c', 'limit-list.c', 'station-page.c', 'text-row.c'),
    dependencies: views_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: [views_dep],
)
