pattern_x11_deps = [
  dependency('gtk4-x11', include_type: 'system', required: false),
  dependency('x11', include_type: 'system', required: false),
]
with_x11 = pattern_x11_deps[0].found() and pattern_x11_deps[1].found()

# The program is linked in app/, so that it lies beside those that start it.
pattern_program_dep = declare_dependency(
  sources: files('desktop.c', 'main.c', 'monitors.c', 'screen.c'),
  compile_args: with_x11 ? ['-DPC_HAVE_X11'] : [],
  dependencies: [drivers_dep, adwaita_dep, pattern_x11_deps],
)
