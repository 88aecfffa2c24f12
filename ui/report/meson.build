# Without it a report names each photo, and does not show it.
pixbuf_dep = dependency('gdk-pixbuf-2.0', include_type: 'system', required: false)

report_dep = declare_dependency(
  link_with: static_library(
    'report',
    files(
      'barcode.c',
      'lot-evidence.c',
      'lot-report.c',
      'lot-survey.c',
      'panel-report.c',
      'photo.c',
      'pictures.c',
      'run-parts.c',
      'sheet-table.c',
      'sheet.c',
    ),
    c_args: pixbuf_dep.found() ? ['-DPC_HAVE_PIXBUF'] : [],
    c_pch: '../../drivers/base/pch/gio-pch.h',
    dependencies: [plots_dep, db_dep, zint_dep, pixbuf_dep, m_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [words_dep, db_dep],
)
