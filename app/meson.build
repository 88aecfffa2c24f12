subdir('station')
subdir('inspection')

# What the command line and the window's program share.
program_dep = declare_dependency(
  link_with: static_library(
    'program',
    files(
      'args.c',
      'gui-options.c',
      'options.c',
      'process.c',
      'report-options.c',
      'sync-options.c',
      'terminal/console.c',
      'terminal/signals.c',
    ),
    dependencies: [inspection_dep, dependency('threads')],
  ),
  include_directories: include_directories('.', 'terminal'),
  dependencies: [inspection_dep, dependency('threads')],
)

panelcheck = executable(
  'panelcheck',
  files(
    'commands/audit.c',
    'commands/batch.c',
    'commands/compare.c',
    'commands/correction.c',
    'commands/curves.c',
    'commands/db.c',
    'commands/demo.c',
    'commands/doctor.c',
    'commands/edid-approve.c',
    'commands/edid.c',
    'commands/engineer.c',
    'commands/export.c',
    'commands/grr.c',
    'commands/gui.c',
    'commands/lookup.c',
    'commands/lot-open.c',
    'commands/lot-plan.c',
    'commands/lot-take.c',
    'commands/lot.c',
    'commands/models.c',
    'commands/rack.c',
    'commands/reference.c',
    'commands/replay.c',
    'commands/report.c',
    'commands/run.c',
    'commands/safe.c',
    'commands/sim.c',
    'commands/spc.c',
    'commands/station.c',
    'commands/sync.c',
    'commands/trends.c',
    'filter-options.c',
    'help/completion.c',
    'help/manual.c',
    'main.c',
    'terminal/engineer-input.c',
    'terminal/grid.c',
    'terminal/jog.c',
    'terminal/lot-news.c',
    'terminal/lot-view.c',
    'terminal/model-view.c',
    'terminal/progress.c',
    'terminal/run-view.c',
    'terminal/scan-input.c',
    'terminal/terminal-operator.c',
    'terminal/terminal-run.c',
    'trends/chart-view.c',
    'trends/drift-view.c',
    'trends/trend-options.c',
  ),
  include_directories: include_directories('trends'),
  c_pch: '../drivers/base/pch/gio-pch.h',
  dependencies: [program_dep],
  install: true,
  install_dir: libexec_dir,
)

subdir('help')

# All that the command line needs to run in place.
panelcheck_central = executable(
  'panelcheck-central',
  files(
    'central/fetch.c',
    'central/main.c',
    'central/sync.c',
  ),
  dependencies: [program_dep, central_dep],
  install: true,
  install_dir: libexec_dir,
)
terminal_programs = [panelcheck, panelcheck_central]
if with_reports
  terminal_programs += executable('panelcheck-report', 'report/main.c', dependencies: [program_dep, report_dep, json_dep], install: true, install_dir: libexec_dir)
  terminal_programs += translations
endif
alias_target('terminal', terminal_programs)

if with_gui
  panelcheck_pattern = executable('panelcheck-pattern', dependencies: pattern_program_dep, install: true, install_dir: libexec_dir)
  subdir('gui')
  # All that `panelcheck gui` needs to run in place.
  alias_target('window', panelcheck, panelcheck_central, panelcheck_gui, panelcheck_pattern, translations)
endif
