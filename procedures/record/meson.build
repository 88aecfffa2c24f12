knowledge_sources += files('attempts.c', 'limit.c', 'marginal.c', 'record-json.c', 'record.c')
