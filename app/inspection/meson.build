# From a scan to a stored record, for every front end. It cannot see the terminal's headers.
inspection_dep = declare_dependency(
  link_with: static_library(
    'inspection',
    files(
      'after-verdict.c',
      'approval.c',
      'batch-list.c',
      'clearance.c',
      'curves.c',
      'inspection.c',
      'journal.c',
      'racking.c',
      'recovery.c',
      'references.c',
      'replay.c',
      'results.c',
      'resume.c',
      'taped-calibration.c',
      'taped.c',
    ),
    c_pch: '../../drivers/base/pch/gio-pch.h',
    dependencies: [station_dep, db_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [station_dep, db_dep],
)
