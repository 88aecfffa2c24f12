test_programs += {'sampling': {'sources': files('test-sampling.c'), 'dependencies': [knowledge_dep]}}
