knowledge_sources += files(
  'lot-count.c',
  'lot.c',
  'sampling.c',
  'switching.c',
)
