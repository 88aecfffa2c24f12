procedures_sources += files(
  'identify.c',
  'job.c',
  'light-check.c',
  'points.c',
  'power.c',
  'probe.c',
  'rails.c',
  'run.c',
  'sequencer.c',
  'setup.c',
  'switch-off.c',
  'watch.c',
)
