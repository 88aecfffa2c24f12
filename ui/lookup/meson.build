lookup_page_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [views_dep, db_dep],
)
