base_uses = [gio, libm]
base_dep = declare_dependency(
  link_with: static_library(
    'base',
    files(
      'csv.c',
      'decimal.c',
      'error.c',
      'file.c',
      'hash.c',
      'matrix.c',
      'memory.c',
      'notation.c',
      'number.c',
      'spelling.c',
      'vector.c',
    ),
    c_args: source_args + vector_args,
    include_directories: source_root,
    dependencies: base_uses,
  ),
  include_directories: source_root,
  dependencies: base_uses,
)
