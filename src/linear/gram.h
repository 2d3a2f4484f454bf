/* AᵀA and MᵀAM, which are multiplied out only where that is cheap. */
#pragma once

#include "base/matrix.h"

/* Whether A is stored, and has only zeros off its diagonal. */
gboolean ipsa_operator_is_diagonal(const IpsaMatrix *a);

/* AᵀA: diagonal or a convolution if it is one, and else implicit. */
IpsaMatrix *ipsa_gram_new(IpsaMatrix *a);

/* AᵀA of a dense A, multiplied out; NULL past the size limit. */
IpsaMatrix *ipsa_gram_dense(const IpsaMatrix *a, GError **error);

/* out = Aᵀ(Ax − b); `b` may be NULL. A dense A is read from memory once. `out` overlaps nothing,
 * and `scratch` holds A's rows and ipsa_operator_scratch. */
void ipsa_gram_apply(const IpsaMatrix *a, const double *x, const double *b, double *out,
                     double *scratch);

/* MᵀAM; NULL past the size limit. */
IpsaMatrix *ipsa_operator_congruence(IpsaMatrix *a, IpsaMatrix *m, GError **error);

/* (A + Aᵀ)/2, which is a new matrix if A is dense. */
IpsaMatrix *ipsa_operator_symmetric_part(IpsaMatrix *a, GError **error);
