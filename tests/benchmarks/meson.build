# Programs for the scripts of this folder; see ./run.
executable('fill', 'fill.c', dependencies: [db_dep, sqlite_dep])
