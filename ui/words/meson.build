words_lib = static_library(
  'words',
  files(
    'advice.c',
    'defects.c',
    'facts.c',
    'figures.c',
    'language.c',
    'manual.c',
    'names.c',
    'prompts.c',
    'quantities.c',
    'reasons.c',
  ),
  c_args: '-DPC_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  c_pch: '../../drivers/base/pch/gio-pch.h',
  dependencies: [procedures_dep],
)

words_dep = declare_dependency(
  include_directories: include_directories('.'),
  link_with: words_lib,
  dependencies: [procedures_dep],
)
