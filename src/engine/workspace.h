/* One thread's working memory for one part, and the part's maps. */
#pragma once

#include <gio/gio.h>

#include "engine/part.h"

/* Vectors have the part's m entries. */
typedef struct IpsaWorkspace IpsaWorkspace;
struct IpsaWorkspace {
    const IpsaPart *part;
    size_t size;
    double t;     /* the step of the last proximal map */
    double *u;    /* its argument, less the centre */
    double *z;    /* its value, less the centre */
    double *move; /* u − z. Kinds work it out apart from z: the inner solver multiplies it by up to
                   * 1e13, so it must be normal to the set to its own last digit, not to z's. */
    /* For the kind to pass results from `prox` to `derivative`. */
    double memo[2];
    size_t count;
    size_t *indices; /* m of them, if it has scratch */
    double *scratch;
    gpointer state;
    gboolean unsolved;         /* the last proximal map found no answer */
    GCancellable *cancellable; /* borrowed, for a map that iterates; may be NULL */
    double *products;          /* scratch for a product with any of the part's matrices */
    IpsaWorkspace *inner;      /* of a part with a map */
    IpsaWorkspace *to;
    IpsaTypedWork *compiled;
};

/* `part` must outlive the workspace. */
IpsaWorkspace *ipsa_workspace_new(const IpsaPart *part);
void ipsa_workspace_free(IpsaWorkspace *workspace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaWorkspace, ipsa_workspace_free)

/* out = the projection of v, or the proximal map of t·φ for t > 0. `out` may be `v`. NaN, and
 * `unsolved`, unless ipsa_part_has_prox. */
void ipsa_workspace_prox(IpsaWorkspace *workspace, double t, const double *v, double *out);

/* out = the derivative of the last proximal map, applied to `direction`; they must differ. */
void ipsa_workspace_derivative(const IpsaWorkspace *workspace, const double *direction,
                               double *out);

/* φ(x); for a set, about the distance from x, and at most 0 inside. Not for `affine` or typed
 * terms. Forgets the last proximal map, as does the next. */
double ipsa_workspace_value(IpsaWorkspace *workspace, const double *x);

/* out = the term's operator at x, without its weight; they must differ. Affine terms are summed
 * in extended precision. */
void ipsa_workspace_operator(IpsaWorkspace *workspace, const double *x, double *out);

/* The same in ordinary precision, for a forward step. */
void ipsa_workspace_forward(IpsaWorkspace *workspace, const double *x, double *out);

/* out = Mx or Mᵀx, for a part with a map; they must differ. */
void ipsa_workspace_map(const IpsaWorkspace *workspace, gboolean transposed, const double *x,
                        double *out);

/* out = a point of the set that minimises ⟨c, ·⟩, for a kind with `minimise`; they must differ.
 * FALSE if ⟨c, ·⟩ falls without bound. */
gboolean ipsa_workspace_minimise(IpsaWorkspace *workspace, const double *c, double *out);

/* Between all d coordinates and the part's own. */
static inline void ipsa_gather(const IpsaPart *part, const double *whole, double *own)
{
    for (size_t i = 0; i < part->size; i++)
        own[i] = whole[part->on[i]];
}

static inline void ipsa_scatter(const IpsaPart *part, const double *own, double *whole)
{
    for (size_t i = 0; i < part->size; i++)
        whole[part->on[i]] = own[i];
}

static inline void ipsa_scatter_add(const IpsaPart *part, double factor, const double *own,
                                    double *whole)
{
    for (size_t i = 0; i < part->size; i++)
        whole[part->on[i]] += factor * own[i];
}
