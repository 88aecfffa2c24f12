project(
  'panelcheck',
  'c',
  version: '0.1.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPC_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-missing-field-initializers',
    '-Wno-sign-conversion',
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

gio_dep = dependency('gio-unix-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
m_dep = cc.find_library('m')
csv_dep = cc.find_library('csv', has_headers: 'csv.h')
libadwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system', required: get_option('gui'))
pangocairo_dep = dependency('pangocairo', include_type: 'system', required: get_option('gui').enabled())
zint_dep = cc.find_library('zint', has_headers: 'zint.h', required: get_option('gui').enabled())
with_reports = pangocairo_dep.found() and zint_dep.found()
with_gui = with_reports and libadwaita_dep.found()

# Each folder sees only the headers of the dependencies that it declares, so a wrong include fails here.
subdir('drivers')
subdir('instruments')
subdir('procedures')
subdir('db')
if with_reports
  subdir('ui')
endif
subdir('app')
subdir('packaging')
if get_option('tests')
  subdir('tests')
endif
