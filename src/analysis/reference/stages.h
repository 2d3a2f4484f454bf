/* The problem, linearised at a point and solved level by level: each level's solutions are a
 * polyhedron, over which the next is an ordinary problem. */
#pragma once

#include "analysis/reference/piece.h"

typedef enum {
    IPSA_OUTCOME_SOLVED,
    IPSA_OUTCOME_RAY,       /* a level improves for ever along `ray` */
    IPSA_OUTCOME_OUTSIDE,   /* a level's domain misses the set that it is solved over */
    IPSA_OUTCOME_ESCAPING,  /* Newton's steps go along `ray` as far as doubles reach */
    IPSA_OUTCOME_TIGHTENED, /* the linearisation was too loose, and is to be tried again */
    IPSA_OUTCOME_UNSOLVED,
} IpsaOutcome;

typedef struct {
    size_t d;
    IpsaPiece *pieces[IPSA_ROLE_COUNT];
    size_t shifts[IPSA_ROLE_COUNT]; /* of each piece's own unknowns, in the models */
    IpsaLcp *sets[IPSA_STAGES];     /* K, S_f, and the problem's solutions */
    IpsaAnswer *upper;              /* one of those solutions */
    IpsaAnswer *nearest;            /* the one asked for, unless there is only `upper` */
    IpsaRole level;                 /* the last that was tried */
    gboolean monotone;              /* whether those tried were */
    double damping; /* Marquardt's, of the smooth terms: 0 for their true tangents */
    double *ray;
    IpsaBudget budget;
} IpsaStages;

IpsaStages *ipsa_stages_new(const IpsaProblem *problem, GCancellable *cancellable);
void ipsa_stages_free(IpsaStages *stages);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaStages, ipsa_stages_free)

gboolean ipsa_stages_are_linear(const IpsaStages *stages);

/* The index of a piece's unknown in the models of the last solve. */
size_t ipsa_stages_place(const IpsaStages *stages, IpsaRole role, size_t unknown);

/* Solves both levels, with the tangents that the pieces hold. */
IpsaOutcome ipsa_stages_solve(IpsaStages *stages);

/* The rest need those solutions. This picks the one nearest to `anchor`. */
gboolean ipsa_stages_choose(IpsaStages *stages, const double *anchor);

/* A piece's unknown at the chosen solution. */
const IpsaWide *ipsa_stages_read(const IpsaStages *stages, IpsaRole role, size_t unknown);

/* Whether the bounds alone leave x no room among the solutions. */
gboolean ipsa_stages_pin_x(const IpsaStages *stages);

/* The greatest ⟨direction, ·⟩ over the set that a level is solved over. Infinite if there
 * is none, with `ray` set; NaN on failure. */
double ipsa_stages_support(IpsaStages *stages, IpsaRole level, const double *direction);
