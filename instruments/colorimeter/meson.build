instruments_sources += files(
  'colorimeter.c',
  'cr100.c',
  'klein-k10.c',
  'konica-ca-reply.c',
  'konica-ca.c',
  'photo-research.c',
  'text-meter.c',
  'topcon-bm7a.c',
  'topcon-link.c',
  'topcon-sr3.c',
)
