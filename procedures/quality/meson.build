knowledge_sources += files(
  'carton-label.c',
  'lot-count.c',
  'lot.c',
  'packing-list.c',
  'papers.c',
  'sampling.c',
  'switching.c',
  'shift.c',
  'spc.c',
  'statistics.c',
)
