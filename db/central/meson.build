# A library of its own, so that only panelcheck-central links libpq.
central_sources = files(
  'connection.c',
  'fetch.c',
  'schema-central.c',
  'send-binary.c',
  'send-rows.c',
  'send.c',
)

central_dep = declare_dependency(
  link_with: static_library('central', central_sources, dependencies: [db_dep, sqlite_dep, libpq_dep, m_dep]),
  include_directories: include_directories('.'),
  dependencies: [db_dep, libpq_dep],
)
