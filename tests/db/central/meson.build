central_server_dep = declare_dependency(
  link_with: static_library('central-server', files('server.c'), dependencies: central_dep),
  include_directories: include_directories('.'),
  dependencies: central_dep,
)
