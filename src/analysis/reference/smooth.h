/* A differentiable term, or the function that bounds a set, and its tangent at a point. */
#pragma once

#include "analysis/reference/lcp.h"
#include "engine/workspace.h"

/* The order of a typed term's Jacobian; a larger one must be banded. */
enum { IPSA_LARGEST_DENSE = 1500 };

typedef enum {
    IPSA_SMOOTH_TYPED,
    IPSA_SMOOTH_ENTROPY,
    IPSA_SMOOTH_BARRIER,
    IPSA_SMOOTH_LOGISTIC, /* of Ax */
    IPSA_SMOOTH_ELLIPSOID,
} IpsaSmoothSort;

/* Vectors have `size` entries; `point`s have one for each unknown. */
typedef struct {
    IpsaSmoothSort sort;
    const IpsaPart *part;
    double weight;
    size_t size;
    size_t *on; /* its unknowns */
    IpsaTypedWork *compiled;
    /* The tangent. */
    double *at;
    double value;     /* for a set, at most 0 inside */
    double *gradient; /* or the operator */
    double *doubts;   /* its rounding errors */
    GArray *jacobian; /* of IpsaCoefficient, by positions in `on` */
    gboolean too_large;
    gboolean absorbs; /* it lost a summand to rounding, as flatness.h finds */
} IpsaSmooth;

IpsaSmooth *ipsa_smooth_new(IpsaSmoothSort sort, const IpsaPart *part, double weight, size_t size,
                            const size_t *on);
void ipsa_smooth_free(IpsaSmooth *smooth);

/* Of a typed one. */
static inline const IpsaTypedOperator *ipsa_smooth_formula(const IpsaSmooth *smooth)
{
    return smooth->part->boundary ? smooth->part->boundary : smooth->part->compiled;
}

static inline gboolean ipsa_smooth_is_positive(const IpsaSmooth *smooth)
{
    return smooth->sort == IPSA_SMOOTH_ENTROPY || smooth->sort == IPSA_SMOOTH_BARRIER;
}

/* Takes the tangent. FALSE if it is not finite or is `too_large`, or if cancelled. */
gboolean ipsa_smooth_expand(IpsaSmooth *smooth, const double *point, GCancellable *cancellable);

/* Whether the operator is finite at `point`, and not much steeper on the way than its tangent. */
gboolean ipsa_smooth_foresees(IpsaSmooth *smooth, const double *point);

/* Adds weight · J(z − at) to w, with unknown i at places[i]. */
void ipsa_smooth_add_slope(const IpsaSmooth *smooth, double weight, const size_t *places,
                           IpsaLcp *model);

/* Adds a positive diagonal times z − at to w: `fraction` of J's, or more where J is slight. */
void ipsa_smooth_add_damping(const IpsaSmooth *smooth, double fraction, const size_t *places,
                             IpsaLcp *model);
