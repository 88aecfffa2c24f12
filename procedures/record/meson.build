knowledge_sources += files('limit.c', 'record-json.c', 'record.c')
