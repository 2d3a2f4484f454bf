#include "engine/resolvents/resolvent.h"

IpsaResolvent *ipsa_resolvent_new_of(IpsaStrategyChoice choose, const IpsaStrategy *strategy,
                                     IpsaSum *sum)
{
    IpsaResolvent *resolvent = g_malloc0(strategy->size);
    resolvent->choose = choose;
    resolvent->strategy = strategy;
    resolvent->sum = sum;
    strategy->init(resolvent);
    return resolvent;
}

static IpsaSum *sum_like(const IpsaResolvent *like, unsigned roles)
{
    return ipsa_sum_new(like->sum->problem, roles, like->sum->monitor);
}

IpsaResolvent *ipsa_resolvent_new_of_roles(const IpsaResolvent *like, unsigned roles)
{
    IpsaSum *sum = sum_like(like, roles);
    return ipsa_resolvent_new_of(like->choose, like->choose(sum, NULL), sum);
}

IpsaResolvent *ipsa_resolvent_new_after(const IpsaResolvent *like)
{
    IpsaSum *sum = sum_like(like, like->sum->roles);
    return ipsa_resolvent_new_of(like->choose, like->choose(sum, like->strategy), sum);
}

IpsaResolvent *ipsa_resolvent_new_with(const IpsaResolvent *like, const IpsaStrategy *strategy)
{
    return ipsa_resolvent_new_of(like->choose, strategy, sum_like(like, like->sum->roles));
}

void ipsa_resolvent_free(IpsaResolvent *resolvent)
{
    resolvent->strategy->clear(resolvent);
    g_clear_pointer(&resolvent->fallback, ipsa_resolvent_free);
    ipsa_sum_free(resolvent->sum);
    g_free(resolvent);
}
