# Two libraries. "knowledge" is pure: files, mathematics and the record, with no instrument in sight, and
# is all that db sees. "procedures" drives a bench.
knowledge_sources = []
procedures_sources = []
subdir('calibration')
subdir('input')
subdir('math')
subdir('quality')
subdir('record')
subdir('spec')

knowledge_include = include_directories('calibration', 'input', 'math', 'quality', 'record', 'spec')
knowledge_dep = declare_dependency(
  link_with: static_library(
    'knowledge',
    knowledge_sources,
    include_directories: knowledge_include,
    c_pch: '../drivers/base/pch/gio-pch.h',
    dependencies: [base_dep, csv_dep, json_dep],
  ),
  include_directories: knowledge_include,
  dependencies: base_dep,
)

subdir('sequencer')
subdir('steps')

procedures_dep = declare_dependency(
  link_with: static_library(
    'procedures',
    procedures_sources,
    include_directories: include_directories('sequencer', 'steps'),
    c_pch: '../drivers/base/pch/gio-pch.h',
    dependencies: [knowledge_dep, instruments_dep],
  ),
  include_directories: include_directories('sequencer'),
  dependencies: [knowledge_dep, instruments_dep],
)
