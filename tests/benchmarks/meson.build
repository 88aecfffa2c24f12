# Programs for the scripts of this folder; see ./run.
executable('fill', 'fill.c', dependencies: [db_dep, sqlite_dep])
executable('bench-time', 'bench-time.c', 'bench-floor.c', dependencies: [rig_dep, support_dep])
test_programs += {'sequencer-pace': {'sources': files('test-pace.c', 'bench-floor.c'), 'dependencies': [rig_dep]}}
