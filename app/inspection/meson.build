# From a scan to a stored record, for every front end. It cannot see the terminal's headers.
inspection_dep = declare_dependency(
  link_with: static_library(
    'inspection',
    files('batch-list.c', 'clearance.c', 'inspection.c', 'racking.c', 'references.c', 'replay.c', 'results.c', 'taped-calibration.c', 'taped.c'),
    files('batch-list.c', 'clearance.c', 'curves.c', 'inspection.c', 'references.c', 'replay.c', 'results.c', 'taped-calibration.c', 'taped.c'),
    files('after-verdict.c'),
    files('approval.c'),
    files('journal.c', 'recovery.c', 'resume.c'),
    c_pch: '../../drivers/base/pch/gio-pch.h',
    dependencies: [station_dep, db_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [station_dep, db_dep],
)
