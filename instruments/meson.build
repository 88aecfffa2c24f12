# GCC vectorises the loops over a scope's samples only at level 3.
sample_loop_options = get_option('optimization') == '2' ? ['optimization=3'] : []

instruments_sources = files(
  'bench.c',
  'certificate.c',
  'instrument.c',
  'manual-prompts.c',
  'operator.c',
)
subdir('climate')
subdir('colorimeter')
subdir('fixture')
subdir('panel-link')
subdir('scanner')
subdir('scope')
subdir('stage')
subdir('supply')

instruments_include = include_directories(
  '.',
  'climate',
  'colorimeter',
  'fixture',
  'panel-link',
  'scanner',
  'scope',
  'stage',
  'supply',
)
instruments_dep = declare_dependency(
  link_with: static_library(
    'instruments',
    instruments_sources,
    c_args: '-DPC_LIBEXEC_DIR="@0@"'.format(libexec_dir),
    include_directories: instruments_include,
    c_pch: '../drivers/base/pch/gio-pch.h',
    dependencies: drivers_dep,
    override_options: sample_loop_options,
  ),
  include_directories: instruments_include,
  dependencies: drivers_dep,
)

subdir('sim')
