knowledge_sources += files(
  'carton-label.c',
  'lot-count.c',
  'lot.c',
  'packing-list.c',
  'papers.c',
  'sampling.c',
  'switching.c',
  'gauge.c',
  'readings.c',
  'shift.c',
  'spc.c',
  'statistics.c',
)
