/* How much of a typed operator's value at a point may be rounding error, by Monte Carlo arithmetic
 * (Parker, 1997): the formula is computed again with every intermediate result disturbed at random.
 */
#pragma once

#include "formula/typed-operator.h"

/* The size of a disturbance, as a share of the result: some hundreds of times a rounding error. */
#define IPSA_DISTURBANCE 1e-13

/* out = how far each entry of A(x) moves. */
void ipsa_typed_operator_noise(const IpsaTypedOperator *compiled, const double *x, double *out);

/* How far φ(y), or h(x, y), moves. */
double ipsa_typed_value_noise(const IpsaTypedOperator *compiled, const double *x, const double *y);

/* A point, and a direction that is known only roughly. */
typedef struct {
    const double *x;
    size_t count;
    const double *directions; /* the direction, and then samples of its error added to it */
} IpsaSampledLine;

/* Whether an entry of A′(x)·direction is 0 only because a summand is lost to rounding or underflow.
 */
gboolean ipsa_typed_absorbs_curvature(const IpsaTypedOperator *compiled,
                                      const IpsaSampledLine *line);

/* ⟨A(x), direction⟩ without the summands that are mere rounding error; 0 unless it is clearly not.
 */
double ipsa_typed_clear_slope(const IpsaTypedOperator *compiled, const IpsaSampledLine *line);
