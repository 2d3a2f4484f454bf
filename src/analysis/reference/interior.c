/* Mehrotra's predictor–corrector method (1992). Its limit is in the relative interior of the
 * solutions (Güler and Ye, 1993), so a bound is active there only if it is at all of them. */
#include "analysis/reference/interior.h"

#include "base/vector.h"

enum { MOST_STEPS = 80, STALLED_STEPS = 8, LOST_STEPS = 20 };

/* Of the mean product and of the residual: what is aimed at, usually and by a fine tactic, and what
 * still shows the face. A slack is told from 0 down to about the square root. */
static const double usual_aim = 1e-15;
static const double fine_aim = 1e-26;
static const double enough = 1e-7;
/* The residual counts for this much less, and for nothing once it is rounding. */
static const double residual_weight = 1e-4;
static const double rounded_residual = 1e-14;
static const double to_boundary = 0.995;
/* Gains below this fraction are no progress. */
static const double least_gain = 0.1;
/* A point this far out shows the direction of a ray. */
static const double far_out = 1e4;

typedef struct {
    size_t unknown;
    double sign; /* 1 for a lower bound, −1 for an upper one */
    double slack;
    double force;
    double target; /* of their product */
    double slack_change;
    double force_change;
} Bound;

typedef struct {
    IpsaSystem *system;
    size_t count;
    Bound *bounds;
    double *z;
    double *residual;
    double *right;
    double *change;
} Interior;

static void start(Interior *interior)
{
    const IpsaSystem *system = interior->system;
    for (size_t i = 0; i < system->n; i++) {
        const double margin = fmin(1, (system->upper[i] - system->lower[i]) / 2);
        const double z = fmin(fmax(0, system->lower[i] + margin), system->upper[i] - margin);
        interior->z[i] = z;
        const double slacks[] = {z - system->lower[i], system->upper[i] - z};
        for (int side = 0; side < 2; side++) {
            if (isfinite(slacks[side]))
                interior->bounds[interior->count++] = (Bound){.unknown = i,
                                                              .sign = side ? -1 : 1,
                                                              .slack = slacks[side],
                                                              .force = 1 / slacks[side]};
        }
    }
}

static double mean_product(const Interior *interior, double step)
{
    double sum = 0;
    for (const Bound *bound = interior->bounds; bound < interior->bounds + interior->count; bound++)
        sum += (bound->slack + step * bound->slack_change) *
               (bound->force + step * bound->force_change);
    return sum / (double)interior->count;
}

/* Newton's direction towards the targets. Returns the step to the boundary, or 0 on failure. */
static double find_direction(Interior *interior)
{
    Bound *const end = interior->bounds + interior->count;
    ipsa_scale(interior->system->n, -1, interior->residual, interior->right);
    for (const Bound *bound = interior->bounds; bound < end; bound++)
        interior->right[bound->unknown] +=
            bound->sign * (bound->target / bound->slack - bound->force);
    if (!ipsa_bordered_solve(interior->system->lu, interior->right, interior->change))
        return 0;
    double fastest = 0;
    for (Bound *bound = interior->bounds; bound < end; bound++) {
        bound->slack_change = bound->sign * interior->change[bound->unknown];
        bound->force_change =
            (bound->target - bound->force * bound->slack_change) / bound->slack - bound->force;
        fastest = fmax(fastest, fmax(-bound->slack_change / bound->slack,
                                     -bound->force_change / bound->force));
    }
    return 1 / fastest;
}

static gboolean take_step(Interior *interior)
{
    Bound *const end = interior->bounds + interior->count;
    double *diagonal = interior->right;
    ipsa_fill(interior->system->n, 0, diagonal);
    for (Bound *bound = interior->bounds; bound < end; bound++) {
        diagonal[bound->unknown] += bound->force / bound->slack;
        bound->target = 0;
    }
    if (!ipsa_system_factor(interior->system, diagonal))
        return FALSE;
    const double mean = mean_product(interior, 0);
    const double affine_step = fmin(1, find_direction(interior));
    if (!(affine_step > 0))
        return FALSE;
    const double centring = pow(mean_product(interior, affine_step) / mean, 3);
    /* After a short predictor its second-order term would mislead. */
    for (Bound *bound = interior->bounds; bound < end; bound++)
        bound->target = centring * mean - affine_step * bound->slack_change * bound->force_change;
    const double step = fmin(1, to_boundary * find_direction(interior));
    if (!(step > 0))
        return FALSE;
    ipsa_add_scaled(interior->system->n, step, interior->change, interior->z);
    for (Bound *bound = interior->bounds; bound < end; bound++) {
        bound->slack += step * bound->slack_change;
        bound->force += step * bound->force_change;
    }
    return TRUE;
}

static double measure(Interior *interior)
{
    const size_t n = interior->system->n;
    ipsa_system_apply(interior->system, interior->z, TRUE, interior->residual);
    for (const Bound *bound = interior->bounds; bound < interior->bounds + interior->count; bound++)
        interior->residual[bound->unknown] -= bound->sign * bound->force;
    const double residual = ipsa_largest_magnitude(n, interior->residual);
    return fmax(mean_product(interior, 0), residual_weight * (residual - rounded_residual));
}

static void read_face(const Interior *interior, double *z, IpsaActivity *places)
{
    ipsa_copy(interior->system->n, interior->z, z);
    for (size_t i = 0; i < interior->system->n; i++)
        places[i] = IPSA_BETWEEN;
    for (size_t k = 0; k < interior->count; k++) {
        const Bound *bound = &interior->bounds[k];
        if (bound->slack < bound->force)
            places[bound->unknown] = bound->sign > 0 ? IPSA_AT_LOWER : IPSA_AT_UPPER;
    }
}

IpsaProposal ipsa_interior_propose(IpsaSystem *system, GCancellable *cancellable, double *z,
                                   IpsaActivity *places)
{
    const size_t n = system->n;
    g_autofree Bound *bounds = g_new(Bound, 2 * n);
    g_autofree double *vectors = g_new0(double, 4 * n);
    Interior interior = {system, 0, bounds, vectors, vectors + n, vectors + 2 * n, vectors + 3 * n};
    start(&interior);
    read_face(&interior, z, places);
    if (interior.count == 0)
        return IPSA_PROPOSED_POINT;
    const double aim = system->fine ? fine_aim : usual_aim;
    double best = INFINITY;
    for (int step = 0, best_step = 0; step < MOST_STEPS; step++) {
        const double error = measure(&interior);
        if (error < best) {
            best_step = error < (1 - least_gain) * best ? step : best_step;
            best = error;
            read_face(&interior, z, places);
        }
        if (best < aim || step > best_step + (best < enough ? STALLED_STEPS : LOST_STEPS) ||
            g_cancellable_is_cancelled(cancellable) || !take_step(&interior))
            break;
    }
    if (best < enough)
        return IPSA_PROPOSED_POINT;
    ipsa_copy(n, interior.z, z);
    return ipsa_largest_magnitude(n, z) > far_out ? IPSA_PROPOSED_RAY : IPSA_PROPOSED_NOTHING;
}
