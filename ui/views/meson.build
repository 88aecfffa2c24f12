views_lib = static_library(
  'views',
  files(
    'engineer-dialog.c',
    'outcome-badge.c',
    'plot-grid.c',
    'sign.c',
    'step-list.c',
    'tiles.c',
    'value-table.c',
    'verdict-view.c',
    'views.c',
  ),
  gnome.compile_resources('views-resources', 'views.gresource.xml', c_name: 'pc_views'),
  c_pch: 'pch/adwaita-pch.h',
  dependencies: [plots_dep, adwaita_dep, db_dep],
)

views_dep = declare_dependency(
  include_directories: include_directories('.'),
  link_with: views_lib,
  dependencies: [plots_dep, adwaita_dep, db_dep],
)
