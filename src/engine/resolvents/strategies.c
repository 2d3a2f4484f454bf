/* The order in which the strategies are tried. */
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

IpsaResolvent *ipsa_resolvent_new(const IpsaProblem *problem, unsigned roles, IpsaMonitor *monitor)
{
    IpsaSum *sum = ipsa_sum_new(problem, roles, monitor);
    return ipsa_resolvent_new_of(ipsa_strategy_for, ipsa_strategy_for(sum, NULL), sum);
}
