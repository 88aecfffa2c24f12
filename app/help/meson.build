page_values = {
  'VERSION': meson.project_version(),
  'DOCDIR': get_option('prefix') / get_option('datadir') / 'doc' / 'panelcheck' / 'docs',
}

manual_pages = []
foreach page : ['panelcheck-station.5', 'panelcheck-model.5', 'panelcheck-plan.5']
  manual_pages += configure_file(input: page + '.in', output: page, configuration: page_values)
endforeach
install_man(manual_pages)

# The program fills in its own commands and exit codes.
command_page = []
if meson.can_run_host_binaries()
  command_page = custom_target(
    'panelcheck.1',
    input: configure_file(
      input: 'panelcheck.1.in',
      output: 'panelcheck.1.frame',
      configuration: page_values + {'COMMANDS': '@COMMANDS@', 'EXITS': '@EXITS@'},
    ),
    output: 'panelcheck.1',
    command: [panelcheck, '--manual', '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

bash_completion = files('panelcheck.bash')
install_data(bash_completion, rename: 'panelcheck', install_dir: get_option('datadir') / 'bash-completion' / 'completions')
