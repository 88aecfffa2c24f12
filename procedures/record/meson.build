knowledge_sources += files(
  'attempts.c',
  'comparison.c',
  'defect.c',
  'envelope.c',
  'limit.c',
  'marginal.c',
  'photo.c',
  'record-json.c',
  'record-pack.c',
  'record.c',
  'severity.c',
)
