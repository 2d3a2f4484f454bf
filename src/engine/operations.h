/* What a kind of set or term implements. Only the engine calls these, through workspace.h.
 *
 * They see the part's own m coordinates, less its `center` if it has one, and no weight. A kind is
 * one of three sorts:
 *   affine    `prepare` leaves M and q in `derived`; `gradient` if Mu + q is not the best way
 *   typed     nothing: the part's compiled operator does the work
 *   proximal  `scalar_prox` if it is separable, else `prox` and `derivative` */
#pragma once

#include "base/error.h"
#include "base/vector.h"
#include "engine/linear-program.h"
#include "engine/workspace.h"

/* Positions in `derived` for an affine kind. */
enum { IPSA_DERIVED_MATRIX, IPSA_DERIVED_OFFSET };
/* The same for a set of linear inequalities or equations, whose rows have length 1. */
enum { IPSA_DERIVED_ROWS, IPSA_DERIVED_BOUNDS };

typedef struct {
    double z;
    double move;  /* u − z */
    double slope; /* dz/du */
} IpsaScalarProx;

struct IpsaOperations {
    /* Checks what shapes and ranges cannot, and fills the part's `derived`. It is called
     * again whenever a set that `varies` has changed. */
    gboolean (*prepare)(IpsaPart *part, const char **culprit, GError **error);
    /* How many numbers a workspace's `scratch` must hold. */
    size_t (*scratch_size)(const IpsaPart *part);
    /* For working memory that is more than numbers: the workspace's `state`. */
    gpointer (*new_state)(IpsaWorkspace *workspace);
    void (*free_state)(gpointer state);
    /* All that a kind needs if it is another one acting on Mx: gives the part that kind and its
     * values, and returns M. */
    IpsaMatrix *(*unfold)(IpsaPart *part, const char **culprit, GError **error);

    /* φ(u). For a set, about the distance from u if it is outside, and at most 0 inside. */
    double (*value)(IpsaWorkspace *workspace, const double *u);
    /* The operator of a differentiable kind; or a subgradient, if a short `prox` gives none. */
    void (*gradient)(IpsaWorkspace *workspace, const double *u, double *out);

    /* The proximal map of t·φ, or the projection, of coordinate i. */
    IpsaScalarProx (*scalar_prox)(const IpsaPart *part, size_t i, double t, double u);
    /* From the workspace's `t` and `u`, writes its `z` and `move`. */
    void (*prox)(IpsaWorkspace *workspace);
    /* out = dz/du · direction, as of the last `prox`; at a kink, that of either side. */
    void (*derivative)(const IpsaWorkspace *workspace, const double *direction, double *out);

    /* Optional: the proximal map alone, where that is much quicker, from coordinates with no
     * centre taken off. `out` may be `v`. */
    void (*quick_prox)(const IpsaPart *part, double t, const double *v, double *out);

    /* The rest are for sets, and optional. */
    /* out = a point that minimises ⟨c, ·⟩; FALSE if there is none. */
    gboolean (*minimise)(IpsaWorkspace *workspace, const double *c, double *out);
    /* Adds a polyhedral set, centre included, to a program whose first columns are all of x. */
    void (*constrain)(const IpsaPart *part, IpsaLinearProgram *program);
};

/* The entries of the parameter at `position`. */
static inline const double *ipsa_entries(const IpsaPart *part, size_t position)
{
    return part->values[position]->data;
}

static inline double ipsa_scalar(const IpsaPart *part, size_t position)
{
    return part->values[position]->data[0];
}

/* The lower bound of coordinate i of a box, for an `end` of −∞, or the upper for +∞. */
static inline double ipsa_part_bound(const IpsaPart *part, size_t i, double end)
{
    return part->kind->operations->scalar_prox(part, i, 1, end).z;
}

/* z = u */
static inline void ipsa_workspace_stay(IpsaWorkspace *workspace)
{
    for (size_t i = 0; i < workspace->size; i++) {
        workspace->z[i] = workspace->u[i];
        workspace->move[i] = 0;
    }
}

/* For a `prox` that has no answer. */
static inline void ipsa_workspace_give_up(IpsaWorkspace *workspace)
{
    workspace->unsolved = TRUE;
    ipsa_fill(workspace->size, NAN, workspace->z);
    ipsa_fill(workspace->size, NAN, workspace->move);
}

#define IPSA_CENTER                                                                                \
    {                                                                                              \
        "center", "The centre c", IPSA_SHAPE_VECTOR, IPSA_RANGE_FINITE, "0", NULL                  \
    }
#define IPSA_RADIUS                                                                                \
    {                                                                                              \
        "radius", "The radius r", IPSA_SHAPE_SCALAR, IPSA_RANGE_NONNEGATIVE, "1", NULL             \
    }
