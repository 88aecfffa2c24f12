lookup_page_sources = files(
  'compare-view.c',
  'controls.c',
  'date-field.c',
  'export-bar.c',
  'filter-bar.c',
  'lookup-page.c',
  'plant.c',
  'queries.c',
  'run-detail.c',
  'run-facts.c',
  'run-list.c',
  'run-photos.c',
  'run-row.c',
  'run-source.c',
  'scope-bar.c',
)

lookup_page_dep = declare_dependency(
  link_with: static_library('lookup-page', lookup_page_sources, c_pch: '../views/pch/adwaita-pch.h', dependencies: [views_dep, db_dep, report_dep]),
  include_directories: include_directories('.'),
  dependencies: [views_dep, db_dep],
)
