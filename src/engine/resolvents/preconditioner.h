/* Preconditioners for Newton's matrix, made from those of its parts whose entries can be had. */
#pragma once

#include "engine/resolvents/penalties.h"

/* From the cheapest to the closest. */
typedef enum {
    IPSA_PRECONDITION_DIAGONAL,
    IPSA_PRECONDITION_FACTORED, /* without the proximal maps whose derivatives are not banded */
    IPSA_PRECONDITION_COMPLETE, /* with them too, unless they are too large */
} IpsaPreconditioning;

typedef struct IpsaPreconditioner IpsaPreconditioner;

/* `penalties` must outlive it. */
IpsaPreconditioner *ipsa_preconditioner_new(const IpsaPenalties *penalties);
void ipsa_preconditioner_free(IpsaPreconditioner *preconditioner);

/* To be called when the typed terms' point has changed. */
void ipsa_preconditioner_reset(IpsaPreconditioner *preconditioner);

/* For the penalties as they were last evaluated. FALSE if it cannot be made, or would be no closer
 * than the kind before it; the diagonal always can. */
gboolean ipsa_preconditioner_prepare(IpsaPreconditioner *self, IpsaPreconditioning kind);

/* How many iterations with the kind that is prepared cost as much as the next kind would. */
size_t ipsa_preconditioner_break_even(IpsaPreconditioner *self);

/* x = P⁻¹x */
void ipsa_preconditioner_apply(IpsaPreconditioner *preconditioner, double *x);

/* Adds the weighted matrices of the affine terms to a system whose D is `diagonal`. FALSE if one
 * was left out for being implicit. */
gboolean ipsa_add_levels_to_system(const IpsaSum *sum, const double *weights, double *diagonal,
                                   IpsaKkt *kkt);
