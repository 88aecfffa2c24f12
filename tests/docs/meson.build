docs = meson.project_source_root() / 'docs'

test(
  'docs',
  find_program('follow'),
  args: [meson.project_build_root() / 'app', docs / 'add-a-model.md'],
  depends: panelcheck,
  protocol: 'tap',
  timeout: 600,
)
