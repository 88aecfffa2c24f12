trends_page_sources = files(
  'chart-area.c',
  'choice.c',
  'drift-note.c',
  'figure-card.c',
  'trend-filters.c',
  'trend-query.c',
  'trends-page.c',
  'yield-card.c',
)

trends_page_dep = declare_dependency(
  link_with: static_library('trends-page', trends_page_sources, c_pch: '../views/pch/adwaita-pch.h', dependencies: [lookup_page_dep, m_dep]),
  include_directories: include_directories('.'),
  dependencies: lookup_page_dep,
)
