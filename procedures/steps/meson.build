procedures_sources += files(
  'step-colour.c',
  'step-contrast.c',
  'step-crosstalk.c',
  'step-edid.c',
  'step-grey-scale.c',
  'step-inrush.c',
  'step-luminance.c',
  'step-power.c',
  'step-stray-light.c',
  'step-warmup.c',
  'step.c',
)
