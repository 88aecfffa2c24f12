# They are made of the window's parts, so they are built with it.
lots_sources = files(
  'lot-actions.c',
  'lot-detail.c',
  'lot-errand.c',
  'lot-form.c',
  'lot-panels.c',
  'lot-parts.c',
  'lot-strip.c',
  'lots-page.c',
)
lots_include = include_directories('.')
