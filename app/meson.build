subdir('station')
subdir('inspection')

panelcheck = executable(
  'panelcheck',
  files(
    'args.c',
    'commands/batch.c',
    'commands/demo.c',
    'commands/edid.c',
    'commands/export.c',
    'commands/lookup.c',
    'commands/models.c',
    'commands/run.c',
    'commands/sim.c',
    'main.c',
    'options.c',
    'terminal/console.c',
    'terminal/grid.c',
    'terminal/model-view.c',
    'terminal/progress.c',
    'terminal/run-view.c',
    'terminal/scan-input.c',
    'terminal/signals.c',
    'terminal/terminal-operator.c',
    'terminal/terminal-run.c',
  ),
  include_directories: include_directories('terminal'),
  dependencies: [inspection_dep, dependency('threads')],
)

if with_gui
  panelcheck_pattern = executable('panelcheck-pattern', dependencies: pattern_program_dep)
  subdir('gui')
endif
