words_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [procedures_dep],
)
