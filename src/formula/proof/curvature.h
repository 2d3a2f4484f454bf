/* What can be proved of a typed term on a box: that it is monotone or convex, and by how much.
 *
 * The box runs from `lower` to `upper`, which have an entry for each of x, or are NULL for no
 * bound. A claim covers the points of the box at which the formula has a value, and is made only if
 * those form a convex set. The work is bounded, whatever the formula. */
#pragma once

#include "formula/proof/quadratic.h"
#include "formula/typed-operator.h"

typedef enum {
    IPSA_PROPERTY_MONOTONE, /* ⟨A(u) − A(v), u − v⟩ ≥ Q(u − v) */
    IPSA_PROPERTY_CONVEX,   /* the bifunction less Q(y)/2 is convex in y, for every x */
} IpsaProperty;

typedef struct {
    IpsaQuadratic *bound; /* such a Q, which the caller frees; NULL if none is found */
    gboolean exact;       /* the operator is affine, or the bifunction quadratic in y */
    gboolean continuous;  /* the formula is finite and has no jump on all of the box */
} IpsaCurvature;

/* For a function φ, both properties are about its convexity. No bound is no evidence against them.
 * It may take some tenths of a second: ask once. */
IpsaCurvature ipsa_typed_curvature(const IpsaTypedOperator *compiled, IpsaProperty property,
                                   const double *lower, const double *upper,
                                   GCancellable *cancellable);
