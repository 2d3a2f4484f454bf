/* dist(x, C), whose proximal map goes t towards C, or all the way. */
#include "engine/operations.h"

enum { DISTANCE }; /* in `memo` */

static double value(IpsaWorkspace *workspace, const double *u)
{
    ipsa_workspace_prox(workspace->to, 1, u, workspace->z);
    workspace->unsolved = workspace->to->unsolved;
    return ipsa_norm(workspace->size, workspace->to->move);
}

static void prox(IpsaWorkspace *workspace)
{
    const double distance = workspace->memo[DISTANCE] = value(workspace, workspace->u);
    if (distance <= workspace->t) {
        ipsa_copy(workspace->size, workspace->to->move, workspace->move);
        return;
    }
    ipsa_scale(workspace->size, workspace->t / distance, workspace->to->move, workspace->move);
    ipsa_subtract(workspace->size, workspace->u, workspace->move, workspace->z);
}

static void derivative(const IpsaWorkspace *workspace, const double *direction, double *out)
{
    ipsa_workspace_derivative(workspace->to, direction, out);
    const double distance = workspace->memo[DISTANCE];
    if (distance <= workspace->t)
        return;
    const double *away = workspace->to->move;
    const double fraction = workspace->t / distance;
    const double along = ipsa_dot(workspace->size, away, direction) / distance;
    for (size_t i = 0; i < workspace->size; i++)
        out[i] = direction[i] + fraction * (out[i] - direction[i] + along * (away[i] / distance));
}

const IpsaKind ipsa_term_distance = {
    .name = "distance",
    .title = "Distance to a set",
    .formula = "φ(x) = dist(x, C)",
    .summary = "An exact penalty for x ∈ C.",
    .parameters = {{"to", "The kind of the set C", IPSA_SHAPE_SET_KIND, IPSA_RANGE_FINITE, NULL,
                    "ball"}},
    .traits = IPSA_TRAIT_CONVEX | IPSA_TRAIT_GRADIENT | IPSA_TRAIT_SHARP,
    .operations = &(const IpsaOperations){.value = value, .prox = prox, .derivative = derivative},
};
