knowledge_sources += files(
  'carton-label.c',
  'gauge.c',
  'lot-count.c',
  'lot.c',
  'mean-shift.c',
  'packing-list.c',
  'papers.c',
  'readings.c',
  'sampling.c',
  'spc.c',
  'statistics.c',
  'switching.c',
)
