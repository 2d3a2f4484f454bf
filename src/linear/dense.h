/* Products of a dense matrix, stored row by row, with a vector. */
#pragma once

#include <glib.h>

/* out = Ax, or Aᵀx, for A of rows×cols. `out` overlaps nothing. */
void ipsa_dense_apply(size_t rows, size_t cols, const double *a, gboolean transposed,
                      const double *x, double *out);

/* out = Aᵀ(Ax − b), using each row twice while it is cached. `b` may be NULL, and `misfits` is room
 * for an entry to a row. */
void ipsa_dense_apply_gram(size_t rows, size_t cols, const double *a, const double *x,
                           const double *b, double *out, double *misfits);
