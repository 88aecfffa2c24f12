knowledge_sources += files('attempts.c', 'comparison.c', 'limit.c', 'marginal.c', 'record-json.c', 'record.c')
knowledge_sources += files('defect.c', 'photo.c', 'severity.c')
knowledge_sources += files('attempts.c', 'envelope.c', 'limit.c', 'record-json.c', 'record.c')
knowledge_sources += files('record-pack.c')
