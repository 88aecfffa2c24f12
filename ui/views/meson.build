views_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [plots_dep, adwaita_dep],
)
