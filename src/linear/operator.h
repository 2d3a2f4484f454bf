/* A matrix as a linear operator, whatever its layout: dense, diagonal, sparse, or implicit (a
 * convolution, a cosine transform, or a composite that is never multiplied out).
 *
 * Each operation costs what the structure costs. Those that make a matrix return a new reference,
 * in the cheapest layout that holds it, or NULL past the size limit. The sizes must fit. */
#pragma once

#include "base/matrix.h"

/* How many entries `scratch` must hold below; 0 unless the matrix is implicit. */
size_t ipsa_operator_scratch(const IpsaMatrix *a);

/* out = Ax, or Aᵀx. `out` overlaps nothing. Any thread may call it. It allocates nothing, but for
 * the slices of a sparse matrix, once. */
void ipsa_operator_apply(const IpsaMatrix *a, gboolean transposed, const double *x, double *out,
                         double *scratch);

/* About how many multiplications that takes. */
double ipsa_operator_cost(const IpsaMatrix *a);

/* An upper bound of the 2-norm. Infinite for an inverse. */
double ipsa_operator_norm_bound(const IpsaMatrix *a);

/* Whether A = Aᵀ to rounding. An implicit matrix is judged by its products with two fixed vectors.
 */
gboolean ipsa_operator_is_symmetric(const IpsaMatrix *a);

/* The c > 0 with AAᵀ = cI, or with AᵀA = cI if `transposed`, to rounding; else 0. Judged likewise.
 */
double ipsa_operator_orthogonality(const IpsaMatrix *a, gboolean transposed);

/* "dense", "diagonal", "sparse", "convolution", "cosine transform", "filter", "inverse" or
 * "composite". */
const char *ipsa_operator_structure(const IpsaMatrix *a);

/* In algebra.c. With a dense operand, a sum or product is dense. */

IpsaMatrix *ipsa_operator_transpose(IpsaMatrix *a, GError **error);
IpsaMatrix *ipsa_operator_scale(double factor, IpsaMatrix *a, GError **error);

/* αA + βB */
IpsaMatrix *ipsa_operator_sum(double alpha, IpsaMatrix *a, double beta, IpsaMatrix *b,
                              GError **error);
IpsaMatrix *ipsa_operator_product(IpsaMatrix *a, IpsaMatrix *b, GError **error);

/* AB as an implicit matrix, however its factors are stored. */
IpsaMatrix *ipsa_operator_compose(IpsaMatrix *a, IpsaMatrix *b);

/* [A; B; …], or [A, B, …] if `beside`. Dense only if all are. */
IpsaMatrix *ipsa_operator_join(size_t count, IpsaMatrix *const *blocks, gboolean beside,
                               GError **error);

/* The rows at `count` positions from 0, or the columns if `transposed`. */
IpsaMatrix *ipsa_operator_select(IpsaMatrix *a, gboolean transposed, size_t count,
                                 const int *positions, GError **error);

/* ipsa_matrix_dense, in base/matrix.h, and ipsa_sparse_of, in sparse.h, change the layout. */
