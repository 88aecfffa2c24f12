knowledge_sources += files(
  'csv-rows.c',
  'dates.c',
  'edid-file.c',
  'edid-text.c',
  'figure.c',
  'panel-list.c',
  'scan-fields.c',
  'scan-reader.c',
  'scan.c',
  'table-header.c',
  'number-column.c',
  'table.c',
)
