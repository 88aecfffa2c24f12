# Runs the built program. A test that uses it also lists `panelcheck` under 'depends'.
cli_dep = declare_dependency(
  link_with: static_library(
    'cli',
    files('cli.c', 'cli-locale.c', 'cli-served.c'),
    c_args: '-DPC_PROGRAM="@0@"'.format(panelcheck.full_path()),
    dependencies: [support_dep, json_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [support_dep, json_dep],
)

foreach name : ['access', 'batch', 'calibration', 'demo', 'files', 'refusals', 'results', 'run', 'served', 'text']
  test_programs += {
    'cli-' + name: {
      'sources': files('test-@0@.c'.format(name)),
      'dependencies': [cli_dep, sqlite_dep],
      'depends': terminal_programs,
    },
  }
endforeach

test_programs += {
  'cli-serial': {
    'sources': files('test-serial-inspection.c'),
    'dependencies': [cli_dep],
    'env': pty_shim_env,
    'depends': [panelcheck, pty_shim],
  },
}

test_programs += {
  'cli-power-off': {
    'sources': files('test-hung-power-off.c', 'test-power-off.c'),
    'dependencies': [cli_dep, rig_dep],
    'depends': [panelcheck],
  },
}

test_programs += {
  'cli-trends': {
    'sources': files('test-trends.c'),
    'dependencies': [cli_dep, db_test_dep, declare_dependency(include_directories: include_directories('../db'))],
    'depends': [panelcheck],
  },
}

subdir('commissioning')
test_programs += {
  'cli-replay': {
    'sources': files('test-replay.c'),
    'dependencies': [
      cli_dep,
      declare_dependency(compile_args: '-DPC_TRACES="@0@"'.format(meson.current_source_dir() / 'traces')),
    ],
    'depends': [panelcheck],
  },
}
test_programs += {
  'rack': {'sources': files('test-rack.c'), 'dependencies': [cli_dep, rig_dep, db_dep], 'depends': [panelcheck]},
}

test_programs += {
  'lots': {
    'sources': files('test-lot-counting.c', 'test-lots.c'),
    'dependencies': [cli_dep, db_test_dep, declare_dependency(include_directories: include_directories('../db'))],
    'depends': [panelcheck],
  },
}

disk_shim = shared_module('disk-shim', 'disk-shim.c', override_options: ['b_sanitize=none'])
test_programs += {
  'recovery': {
    'sources': files('test-recovery.c'),
    'dependencies': [
      cli_dep,
      db_test_dep,
      inspection_dep,
      declare_dependency(
        compile_args: '-DPC_DISK_SHIM="@0@"'.format(disk_shim.full_path()),
        include_directories: include_directories('../db'),
      ),
    ],
    'env': {'ASAN_OPTIONS': 'verify_asan_link_order=0'},
    'depends': [panelcheck, disk_shim],
  },
}
subdir('impossible')

if with_reports
  test_programs += {
    'cli-report': {
      'sources': files('test-report.c'),
      'dependencies': [cli_dep, db_dep, pangocairo_dep],
      'depends': terminal_programs,
    },
  }
endif
