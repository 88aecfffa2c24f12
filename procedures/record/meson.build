knowledge_sources += files('attempts.c', 'limit.c', 'record-json.c', 'record.c')
