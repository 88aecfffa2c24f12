support_dep = declare_dependency(
  link_with: static_library('support', files('scripted-stream.c', 'support.c'), dependencies: drivers_dep),
  include_directories: include_directories('.'),
  dependencies: drivers_dep,
)
