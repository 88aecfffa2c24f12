sqlite_dep = dependency('sqlite3', version: '>= 3.37', include_type: 'system')
sodium_dep = dependency('libsodium', include_type: 'system')
xlsx_dep = dependency('xlsxwriter', include_type: 'system')

db_sources = files(
  'central-link.c',
  'central-wire.c',
  'csv-row.c',
  'export-csv.c',
  'export-json.c',
  'export-junit.c',
  'export-openhtf.c',
  'export-sqlite.c',
  'export-wide-csv.c',
  'export-xlsx.c',
  'export.c',
  'model-changes.c',
  'output.c',
  'schema.c',
  'seal.c',
  'sql.c',
  'store-access.c',
  'store-backup.c',
  'store-central.c',
  'store-check.c',
  'store-lots-read.c',
  'store-lots-write.c',
  'store-merge.c',
  'store-rack.c',
  'store-read.c',
  'store-select.c',
  'store-sync.c',
  'store-trends.c',
  'store-write.c',
  'store.c',
  'trace-codes.c',
  'xml-text.c',
)

db_dep = declare_dependency(
  link_with: static_library('db', db_sources, c_pch: '../drivers/base/pch/gio-pch.h', dependencies: [knowledge_dep, sqlite_dep, sodium_dep, csv_dep, xlsx_dep, m_dep]),
  include_directories: include_directories('.'),
  dependencies: knowledge_dep,
)

libpq_dep = dependency('libpq', include_type: 'system')
subdir('central')
