knowledge_sources += files(
  'bounds.c',
  'catalog.c',
  'dimming.c',
  'edid-check.c',
  'model-crosstalk.c',
  'model-limits.c',
  'model-points.c',
  'model-power.c',
  'model-read.c',
  'model.c',
  'name.c',
  'plan.c',
  'quantity.c',
  'rack.c',
  'visual.c',
)
knowledge_sources += gnome.compile_resources('spec-resources', 'spec.gresource.xml', c_name: 'pc_spec')
