subdir('support')

# Each folder adds {'name': {'sources': files(...), 'dependencies': [...], 'env': {...}, 'depends': [...]}};
# only the sources are required.
test_programs = {}
subdir('drivers/base')
subdir('drivers/kernel')
subdir('drivers/stream')
# Before the instruments, whose conformance suites use its rig.
subdir('procedures/sequencer')
subdir('instruments/electrics')
subdir('instruments/fixture')
subdir('instruments/optics')
subdir('instruments/sim')
subdir('procedures/calibration')
subdir('procedures/input')
subdir('procedures/math')
subdir('procedures/quality')
subdir('procedures/spec')
subdir('instruments/supply')
subdir('db')
subdir('app')
subdir('db/central')
subdir('db/whole')
subdir('db/formats')
subdir('benchmarks')
subdir('docs')
subdir('fuzz')
subdir('judges')
subdir('kept')
subdir('kernel-rig')
if with_gui
  subdir('ui/words')
  subdir('ui/plots')
  subdir('ui/flow')
  subdir('ui/window')
  subdir('ui/lookup')
  subdir('ui/station')
endif

foreach name, program : test_programs
  test(
    name,
    executable(
      'test-' + name,
      program['sources'],
      dependencies: [support_dep, program.get('dependencies', [])],
    ),
    env: {
      'G_TEST_SRCDIR': meson.current_source_dir(),
      'G_TEST_BUILDDIR': meson.current_build_dir(),
      'G_SLICE': 'always-malloc',
    } + program.get('env', {}),
    depends: program.get('depends', []),
    protocol: 'tap',
    timeout: 600,
    # The longest start first.
    priority: name.startswith('window') or name.startswith('cli-') ? 1 : 0,
  )
endforeach
