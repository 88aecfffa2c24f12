base_dep = declare_dependency(
  link_with: static_library(
    'base',
    files('clock.c', 'errors.c', 'ini.c', 'json-writer.c', 'number.c', 'program-folder.c', 'suggest.c', 'text-file.c'),
    c_pch: 'pch/gio-pch.h',
    dependencies: [gio_dep, m_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [gio_dep, m_dep],
)
