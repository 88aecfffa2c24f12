instruments_sources += files('colorimeter.c', 'klein-k10.c', 'konica-ca-reply.c', 'konica-ca.c')
instruments_sources += files(
  'cr100.c',
  'photo-research.c',
  'text-meter.c',
  'topcon-bm7a.c',
  'topcon-link.c',
  'topcon-sr3.c',
)
