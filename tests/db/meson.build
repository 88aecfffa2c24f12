db_test_dep = declare_dependency(
  link_with: static_library(
    'db-samples',
    files('samples.c'),
    dependencies: [support_dep, db_dep, sqlite_dep],
  ),
  dependencies: [db_dep, sqlite_dep, m_dep],
)

test_programs += {
  'store': {'sources': files('test-store.c'), 'dependencies': [db_test_dep]},
  'store-durability': {'sources': files('test-store-durability.c'), 'dependencies': [db_test_dep]},
  'export': {'sources': files('test-export.c'), 'dependencies': [db_test_dep, csv_dep, json_dep]},
}
