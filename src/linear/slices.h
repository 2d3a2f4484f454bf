/* A copy of a sparse matrix that is laid out for quick products: Kreutzer, Hager, Wellein, Fehske
 * and Bishop's sorted slices (SIAM J. Sci. Comput. 36, 2014), without padding, in panels of columns
 * so narrow that their part of x stays cached. */
#pragma once

#include "base/matrix.h"

/* Whether a matrix of this size is large and full enough to gain by them. */
gboolean ipsa_slices_pay(size_t rows, size_t cols, size_t entries);

/* Of a sparse matrix. One block, for g_free. */
IpsaSlices *ipsa_slices_new(const IpsaMatrix *a);

/* out += Ax. Each entry takes its terms one by one, in the order of the columns. */
void ipsa_slices_add_product(const IpsaSlices *slices, const double *x, double *out);
