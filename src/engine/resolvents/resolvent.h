/* The ways of computing J(s·f + t·g, 1, v) over K, and the choice among them. */
#pragma once

#include "engine/resolvents/sum.h"

typedef struct IpsaResolvent IpsaResolvent;

typedef struct {
    gboolean (*fits)(const IpsaSum *sum);
    size_t size; /* of its own struct, which begins with an IpsaResolvent */
    void (*init)(IpsaResolvent *resolvent);
    void (*clear)(IpsaResolvent *resolvent);
    /* The sum is weighed, and v is finite. `out` may be `v`. */
    gboolean (*solve)(IpsaResolvent *resolvent, const double *v, double *out);
    /* How it works on this sum, as a phrase that follows “by”. */
    const char *(*describe)(const IpsaSum *sum);
} IpsaStrategy;

/* As ipsa_strategy_for. A resolvent carries it, so that no strategy depends on the list of them
 * all. */
typedef const IpsaStrategy *(*IpsaStrategyChoice)(const IpsaSum *sum, const IpsaStrategy *after);

struct IpsaResolvent {
    IpsaStrategyChoice choose;
    const IpsaStrategy *strategy;
    IpsaSum *sum;
    /* All that one solve leaves for the next, kept by the strategy; zeros mean a cold start. */
    double *warm;
    size_t warm_size;
    IpsaResolvent *fallback; /* owned; may be NULL */
};

/* From the most special to the most general. */
extern const IpsaStrategy ipsa_closed_form;
extern const IpsaStrategy ipsa_factored;
extern const IpsaStrategy ipsa_fourier;
extern const IpsaStrategy ipsa_structured;
extern const IpsaStrategy ipsa_unconstrained_first;
extern const IpsaStrategy ipsa_active_set;
extern const IpsaStrategy ipsa_dual_gradient;
extern const IpsaStrategy ipsa_forward_backward;
extern const IpsaStrategy ipsa_general;

/* With the first strategy that fits the parts of these roles. */
IpsaResolvent *ipsa_resolvent_new(const IpsaProblem *problem, unsigned roles, IpsaMonitor *monitor);

/* For a strategy that needs another resolvent of the same problem: of other roles; with the first
 * strategy that fits of those after its own; or with this one. */
IpsaResolvent *ipsa_resolvent_new_of_roles(const IpsaResolvent *like, unsigned roles);
IpsaResolvent *ipsa_resolvent_new_after(const IpsaResolvent *like);
IpsaResolvent *ipsa_resolvent_new_with(const IpsaResolvent *like, const IpsaStrategy *strategy);

/* With this strategy, for this very sum, which it takes. */
IpsaResolvent *ipsa_resolvent_new_of(IpsaStrategyChoice choose, const IpsaStrategy *strategy,
                                     IpsaSum *sum);

/* The first that fits, of those after `after` if that is not NULL. */
const IpsaStrategy *ipsa_strategy_for(const IpsaSum *sum, const IpsaStrategy *after);

void ipsa_resolvent_free(IpsaResolvent *resolvent);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaResolvent, ipsa_resolvent_free)

static inline gboolean ipsa_resolvent_solve(IpsaResolvent *resolvent, double s, double t,
                                            const double *v, double *out)
{
    ipsa_sum_weigh(resolvent->sum, s, t);
    return resolvent->strategy->solve(resolvent, v, out);
}

/* Solves with the weights of `like`. */
static inline gboolean ipsa_resolvent_delegate(IpsaResolvent *resolvent, const IpsaSum *like,
                                               const double *v, double *out)
{
    return ipsa_resolvent_solve(resolvent, like->weights[IPSA_ROLE_LOWER],
                                like->weights[IPSA_ROLE_UPPER], v, out);
}
