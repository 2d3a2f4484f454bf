/* Where the resolvent over the whole space is cheap, it is tried first: if it lies in K, it is the
 * resolvent over K. If not, it is thrown away. */
#include "base/vector.h"
#include "engine/resolvents/resolvent.h"

typedef struct {
    IpsaResolvent base;
    IpsaResolvent *unconstrained;

    double *trial;
} UnconstrainedFirst;

static unsigned without_sets(const IpsaSum *sum)
{
    return sum->roles & ~IPSA_WITH(IPSA_ROLE_SET);
}

/* A point that is found without an equation all but never meets it. */
static gboolean has_equations(const IpsaSum *sum)
{
    for (guint k = 0; k < sum->proximal->len; k++) {
        const IpsaPart *part = ((const IpsaWorkspace *)sum->proximal->pdata[k])->part;
        if (part->kind->traits & IPSA_TRAIT_EQUATIONS || ipsa_part_value(part, "total"))
            return TRUE;
    }
    return FALSE;
}

static gboolean fits(const IpsaSum *sum)
{
    if (has_equations(sum))
        return FALSE;
    g_autoptr(IpsaSum) terms = ipsa_sum_new(sum->problem, without_sets(sum), sum->monitor);
    return ipsa_closed_form.fits(terms) || ipsa_factored.fits(terms) || ipsa_fourier.fits(terms) ||
           ipsa_structured.fits(terms);
}

static void init(IpsaResolvent *resolvent)
{
    UnconstrainedFirst *self = (UnconstrainedFirst *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    self->unconstrained = ipsa_resolvent_new_of_roles(resolvent, without_sets(sum));
    resolvent->fallback = ipsa_resolvent_new_after(resolvent);
    self->trial = g_new0(double, sum->d);
}

static void clear(IpsaResolvent *resolvent)
{
    UnconstrainedFirst *self = (UnconstrainedFirst *)resolvent;
    ipsa_resolvent_free(self->unconstrained);

    g_free(self->trial);
}

/* Bounds must hold exactly, and other sets as nearly as the inner solver would meet them. */
static gboolean lies_in_sets(const IpsaSum *sum, const double *x)
{
    for (guint k = 0; k < sum->proximal->len; k++) {
        IpsaWorkspace *workspace = sum->proximal->pdata[k];
        if (workspace->part->role != IPSA_ROLE_SET)
            continue;
        ipsa_gather(workspace->part, x, sum->own);
        const gboolean exact = (workspace->part->kind->traits & IPSA_TRAIT_SEPARABLE) != 0;
        if (!(ipsa_workspace_value(workspace, sum->own) <=
              (exact ? 0 : 1e-14 * ipsa_norm(workspace->size, sum->own))))
            return FALSE;
    }
    return TRUE;
}

static gboolean solve(IpsaResolvent *resolvent, const double *v, double *out)
{
    const UnconstrainedFirst *self = (const UnconstrainedFirst *)resolvent;
    const IpsaSum *sum = resolvent->sum;
    if (ipsa_resolvent_delegate(self->unconstrained, sum, v, self->trial) &&
        ipsa_all_finite(sum->d, self->trial) && lies_in_sets(sum, self->trial)) {
        ipsa_copy(sum->d, self->trial, out);
        return TRUE;
    }
    return ipsa_resolvent_delegate(resolvent->fallback, sum, v, out);
}

const IpsaStrategy ipsa_unconstrained_first = {fits, sizeof(UnconstrainedFirst), init, clear, solve,
                                               NULL};
