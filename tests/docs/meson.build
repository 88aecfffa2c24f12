docs = meson.project_source_root() / 'docs'

test(
  'docs',
  find_program('follow'),
  args: [meson.project_build_root() / 'app', docs / 'add-a-model.md'],
  depends: panelcheck,
  protocol: 'tap',
  timeout: 600,
)

test(
  'help',
  find_program('help'),
  args: [meson.project_build_root() / 'app', bash_completion],
  depends: [panelcheck, command_page],
  protocol: 'tap',
  timeout: 600,
)
