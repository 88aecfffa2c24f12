knowledge_sources += files(
  'calibration.c',
  'ccmx.c',
  'correction.c',
  'decision-rule.c',
  'reference.c',
)
procedures_sources += files('step-reference.c')
