knowledge_sources += files(
  'csv-rows.c',
  'dates.c',
  'edid-file.c',
  'edid-text.c',
  'figure.c',
  'number-column.c',
  'panel-list.c',
  'scan-fields.c',
  'scan-reader.c',
  'scan.c',
  'table-header.c',
  'table.c',
)
