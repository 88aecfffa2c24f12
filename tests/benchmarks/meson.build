# Programs for the scripts of this folder; see ./run.
executable('fill', 'fill.c', dependencies: [db_dep, sqlite_dep])
executable('bench-time', 'bench-time.c', 'bench-floor.c', dependencies: [rig_dep, support_dep])
test_programs += {'sequencer-pace': {'sources': files('test-pace.c', 'bench-floor.c'), 'dependencies': [rig_dep]}}
if with_gui
  executable('empty-window', 'empty-window.c', dependencies: adwaita_dep)
  shared_module(
    'end-when-ready',
    'end-when-ready.c',
    dependencies: [adwaita_dep.partial_dependency(compile_args: true), dependency('gobject-2.0', include_type: 'system')],
    link_args: ['-Wl,-z,lazy'],
    override_options: ['b_sanitize=none'],
  )
endif
