# `./run fuzz` builds these with clang. Other compilers only know of them, for clang-tidy's sake.
foreach name : ['formula', 'statements', 'preset', 'delimited', 'market', 'libsvm', 'npy', 'npz', 'workbook', 'workspace']
  executable(
    'fuzz-' + name,
    'fuzz-@0@.c'.format(name),
    '../preset/packing.c',
    include_directories: test_root,
    dependencies: [preset_dep, engine_dep],
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
