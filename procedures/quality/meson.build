knowledge_sources += files(
  'sampling.c',
  'switching.c',
)
