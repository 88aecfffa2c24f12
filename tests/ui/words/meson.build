test_programs += {
  'words': {
    'sources': files('test-language.c', 'test-reasons.c', 'test-words.c'),
    'dependencies': [words_dep, rig_dep],
    'depends': translations,
  },
}
