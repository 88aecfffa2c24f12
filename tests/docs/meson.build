# The pages whose "sh" and "console" blocks all run on the simulated bench.
followed_pages = []
foreach page : [
  'access',
  'add-a-model',
  'calibration',
  'commands',
  'database',
  'decisions',
  'input',
  'lots',
  'models',
  'reports',
  'sampling',
  'scripting',
  'simulator',
  'trends',
  'troubleshooting',
  'warm-up',
]
  followed_pages += meson.project_source_root() / 'docs' / page + '.md'
endforeach

test(
  'docs',
  find_program('follow'),
  args: [meson.project_build_root() / 'app', followed_pages],
  depends: terminal_programs,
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

test('docs-links', find_program('links'), args: meson.project_source_root(), protocol: 'tap', timeout: 120)
