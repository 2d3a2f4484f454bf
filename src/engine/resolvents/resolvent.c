#include "engine/resolvents/resolvent.h"

static const IpsaStrategy *const strategies[] = {
    &ipsa_closed_form,
    &ipsa_factored,
    &ipsa_fourier,
    &ipsa_structured,
    &ipsa_unconstrained_first,
    &ipsa_active_set,
    &ipsa_dual_gradient,
    &ipsa_forward_backward,
    &ipsa_general,
};

const IpsaStrategy *ipsa_strategy_for(const IpsaSum *sum, const IpsaStrategy *after)
{
    gboolean passed = after == NULL;
    for (size_t k = 0; k < G_N_ELEMENTS(strategies); k++) {
        if (passed && strategies[k]->fits(sum))
            return strategies[k];
        passed |= strategies[k] == after;
    }
    g_assert_not_reached();
}

IpsaResolvent *ipsa_resolvent_new_of(const IpsaStrategy *strategy, IpsaSum *sum)
{
    IpsaResolvent *resolvent = g_malloc0(strategy->size);
    resolvent->strategy = strategy;
    resolvent->sum = sum;
    strategy->init(resolvent);
    return resolvent;
}

IpsaResolvent *ipsa_resolvent_new(const IpsaProblem *problem, unsigned roles, IpsaMonitor *monitor)
{
    IpsaSum *sum = ipsa_sum_new(problem, roles, monitor);
    return ipsa_resolvent_new_of(ipsa_strategy_for(sum, NULL), sum);
}

IpsaResolvent *ipsa_resolvent_new_after(const IpsaStrategy *strategy, const IpsaSum *like)
{
    IpsaSum *sum = ipsa_sum_new(like->problem, like->roles, like->monitor);
    return ipsa_resolvent_new_of(ipsa_strategy_for(sum, strategy), sum);
}

IpsaResolvent *ipsa_resolvent_new_with(const IpsaStrategy *strategy, const IpsaSum *like)
{
    return ipsa_resolvent_new_of(strategy, ipsa_sum_new(like->problem, like->roles, like->monitor));
}

void ipsa_resolvent_free(IpsaResolvent *resolvent)
{
    resolvent->strategy->clear(resolvent);
    g_clear_pointer(&resolvent->fallback, ipsa_resolvent_free);
    ipsa_sum_free(resolvent->sum);
    g_free(resolvent);
}
