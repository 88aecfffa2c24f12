instruments_sources += files(
  'rigol-scope.c',
  'scope.c',
  'siglent-link.c',
  'siglent-scope.c',
  'sweep.c',
)
