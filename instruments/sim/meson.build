# A library of its own, which procedures do not depend on: a step cannot tell that it is simulated.
sim_sources = []
subdir('bench')
subdir('electrics')
subdir('optics')
subdir('world')

sim_include = include_directories('bench', 'electrics', 'optics', 'world')
sim_dep = declare_dependency(
  link_with: static_library(
    'sim',
    sim_sources,
    include_directories: sim_include,
    c_pch: '../../drivers/base/pch/gio-pch.h',
    dependencies: instruments_dep,
    override_options: sample_loop_options,
  ),
  include_directories: sim_include,
  dependencies: instruments_dep,
)
