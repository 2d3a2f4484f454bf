linear_uses = [base_dep, numerics, fftw, suitesparse]
linear_dep = declare_dependency(
  link_with: static_library(
    'linear',
    files(
      'algebra.c',
      'composite.c',
      'decomposition.c',
      'dense.c',
      'filter.c',
      'fourier.c',
      'gram.c',
      'hessenberg.c',
      'inverse.c',
      'kkt-dense.c',
      'kkt-sparse.c',
      'kkt.c',
      'lu.c',
      'operator.c',
      'pencil.c',
      'precise.c',
      'slices.c',
      'sparse.c',
    ),
    c_args: source_args + vector_args,
    dependencies: linear_uses,
  ),
  dependencies: linear_uses,
)
