/* φ(x) ≤ 0, for a convex φ typed by the user. */
#include "base/number.h"
#include "engine/operations.h"
#include "engine/sets/sublevel-cuts.h"
#include "engine/sets/sublevel-newton.h"

enum { INSIDE }; /* in `derived`: a point where φ < 0; NULL if none was found */
enum { CHORDS = 36 };

typedef enum { BY_STAYING, BY_NEWTON, BY_CUTS } Route;

typedef struct {
    IpsaTypedWork *phi;
    IpsaSublevelNewton *newton;
    IpsaSublevelCuts *cuts; /* made when first needed */
    Route route;            /* of the last projection */
} State;

static gpointer new_state(IpsaWorkspace *workspace)
{
    State *state = g_new0(State, 1);
    state->phi = ipsa_typed_work_new(workspace->part->boundary);
    state->newton = ipsa_sublevel_newton_new(workspace, state->phi);
    return state;
}

static void free_state(gpointer data)
{
    State *state = data;
    g_clear_pointer(&state->cuts, ipsa_sublevel_cuts_free);
    ipsa_sublevel_newton_free(state->newton);
    ipsa_typed_work_free(state->phi);
    g_free(state);
}

/* The distance to the tangent plane's half-space. */
static double value(IpsaWorkspace *workspace, const double *u)
{
    const State *state = workspace->state;
    const double level = ipsa_typed_value(state->phi, u);
    if (level <= 0)
        return 0;
    ipsa_typed_apply(state->phi, u, workspace->move);
    const double slope = ipsa_norm(workspace->size, workspace->move);
    return isfinite(level + slope) ? level / slope : INFINITY;
}

static void project(IpsaWorkspace *workspace)
{
    State *state = workspace->state;
    const IpsaMatrix *inside = workspace->part->derived[INSIDE];
    workspace->unsolved = FALSE;
    if (ipsa_typed_value(state->phi, workspace->u) <= 0) {
        state->route = BY_STAYING;
        ipsa_workspace_stay(workspace);
        return;
    }
    state->route = BY_NEWTON;
    if (inside && ipsa_sublevel_newton_project(state->newton, inside->data))
        return;
    state->route = BY_CUTS;
    if (!state->cuts)
        state->cuts = ipsa_sublevel_cuts_new(workspace, state->phi);
    if (!ipsa_sublevel_cuts_project(state->cuts))
        ipsa_workspace_give_up(workspace);
}

static void derivative(const IpsaWorkspace *workspace, const double *direction, double *out)
{
    const State *state = workspace->state;
    if (state->route == BY_NEWTON)
        ipsa_sublevel_newton_derivative(state->newton, direction, out);
    else if (state->route == BY_CUTS)
        ipsa_sublevel_cuts_derivative(state->cuts, direction, out);
    else
        ipsa_copy(workspace->size, direction, out);
}

/* Leaves in x the lowest of a few constant vectors at which φ is finite. */
static gboolean find_start(IpsaTypedWork *phi, size_t size, double *x)
{
    const double entries[] = {0, 1, 0.5 / (double)size, -1, 0.1, 10, 1e-3, 1e3, -1e3};
    double least = INFINITY;
    double best = 0;
    for (size_t k = 0; k < G_N_ELEMENTS(entries) && least >= 0; k++) {
        ipsa_fill(size, entries[k], x);
        const double level = ipsa_typed_value(phi, x);
        if (isfinite(level) && level < least) {
            least = level;
            best = entries[k];
        }
    }
    ipsa_fill(size, best, x);
    return isfinite(least);
}

/* By how much φ was seen to lie above a chord near x, beyond rounding; else 0. */
static double find_bulge(IpsaWorkspace *workspace, const double *x)
{
    const double beyond_rounding = 1e-6;
    IpsaTypedWork *phi = ((State *)workspace->state)->phi;
    g_autoptr(GRand) random = g_rand_new_with_seed(0);
    for (int chord = 0; chord < CHORDS; chord++) {
        const double length = pow(10, chord % 3 - 1);
        for (size_t i = 0; i < workspace->size; i++) {
            workspace->u[i] = x[i] + g_rand_double_range(random, -length, length);
            workspace->z[i] = x[i] + g_rand_double_range(random, -length, length);
            workspace->move[i] = (workspace->u[i] + workspace->z[i]) / 2;
        }
        const double first = ipsa_typed_value(phi, workspace->u);
        const double last = ipsa_typed_value(phi, workspace->z);
        const double bulge = ipsa_typed_value(phi, workspace->move) - (first + last) / 2;
        if (bulge > beyond_rounding * (fabs(first) + fabs(last)))
            return bulge;
    }
    return 0;
}

static gboolean prepare(IpsaPart *part, const char **culprit, GError **error)
{
    *culprit = "phi";
    g_autoptr(IpsaWorkspace) workspace = ipsa_workspace_new(part);
    const State *state = workspace->state;
    g_autoptr(IpsaMatrix) point = ipsa_matrix_new(part->size, 1, NULL);
    if (!find_start(state->phi, part->size, point->data))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "no point was found where φ has a finite value");
    const double bulge = find_bulge(workspace, point->data);
    if (bulge > 0)
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "φ is not convex: half way between two points, it lies %s above its chord",
                         ipsa_number(bulge, 2).text);
    if (ipsa_sublevel_newton_enter(state->newton, point->data)) {
        part->derived[INSIDE] = g_steal_pointer(&point);
        return TRUE;
    }
    ipsa_workspace_prox(workspace, 1, point->data, point->data);
    return !workspace->unsolved ||
           ipsa_fail(error, IPSA_ERROR_VALUE,
                     "no point was found where φ ≤ 0, so the set may be empty");
}

const IpsaKind ipsa_set_sublevel = {
    .name = "sublevel",
    .title = "Sublevel set",
    .formula = "φ(x) ≤ 0",
    .summary = "Where your own convex function is at most 0.",
    .parameters = {{"phi", "A convex formula in x", IPSA_SHAPE_FUNCTION, IPSA_RANGE_FINITE, NULL,
                    "sum(x.^2 + x.^4) - 2"}},
    .operations = &(const IpsaOperations){.prepare = prepare,
                                          .new_state = new_state,
                                          .free_state = free_state,
                                          .value = value,
                                          .prox = project,
                                          .derivative = derivative},
};
