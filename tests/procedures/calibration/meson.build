test_programs += {
  'correction': {'sources': files('test-correction.c'), 'dependencies': [knowledge_dep, m_dep]},
}
