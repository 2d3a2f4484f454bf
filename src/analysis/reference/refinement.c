#include "analysis/reference/refinement.h"

#include <float.h>

#include "analysis/reference/pseudoinverse.h"
#include "base/vector.h"

enum { MOST_PASSES = 8 };

/* Shares of the solution's size, in the system's units. A correction below the first ends the
 * refinement; if none gets there, the last must be below the second. The last is taken as the
 * solution's uncertainty, unless it is below the third. */
static const double refined = 1e-25;
static const double barely_refined = 1e-19;
static const double least_uncertainty = 1e-28;
/* Corrections that shrink by less than this factor are rounding. */
static const double slowest_rate = 0.25;
/* Where the equations have many solutions, z is one of them only as far as doubles tell. So the
 * samples start this fraction of each entry from it, and refinement leaves them so along null
 * vectors alone. */
static const double scattered = 2 * DBL_EPSILON;

typedef struct {
    const IpsaLcp *model;
    IpsaSystem *system;
    const IpsaActivity *places;
    IpsaAnswer *answer;
    guint64 seed; /* each solve has its own, or samples would cancel between two solutions */
} Refinement;

static double scatter(const Refinement *refinement, size_t j, size_t sample)
{
    return refinement->system->scale[j] *
           ipsa_scatter_of(refinement->seed + IPSA_COPIES * j + sample);
}

static void widen(const Refinement *refinement, const double *z)
{
    const IpsaSystem *system = refinement->system;
    IpsaWide *wide = refinement->answer->z;
    for (size_t i = 0; i < ipsa_lcp_size(refinement->model); i++)
        wide[i] = ipsa_unknown(refinement->model, i)->lower;
    for (size_t j = 0; j < system->n; j++) {
        const size_t i = system->unknowns[j];
        if (refinement->places[j] == IPSA_AT_UPPER)
            wide[i] = ipsa_unknown(refinement->model, i)->upper;
        if (refinement->places[j] != IPSA_BETWEEN)
            continue;
        double copies[IPSA_COPIES];
        for (size_t k = 0; k < IPSA_COPIES; k++)
            copies[k] =
                system->scale[j] * z[j] + (k ? scattered * z[j] * scatter(refinement, j, k) : 0);
        const IpsaWide origin = ipsa_wide_exact(system->origin[i]);
        wide[i] = ipsa_wide_join(copies);
        ipsa_wide_add(&wide[i], 1, &origin);
    }
}

/* Each sample is refined against its own data, which carries their noise into z. Returns the
 * largest correction, or NaN. */
static double correct(const Refinement *refinement)
{
    IpsaSystem *system = refinement->system;
    const size_t n = system->n;
    g_autofree double *copies = g_new(double, (IPSA_COPIES + 2) * n);
    double *residual = copies + IPSA_COPIES * n;
    double *change = residual + n;
    for (size_t j = 0; j < n; j++)
        ipsa_wide_split(&refinement->answer->w[system->unknowns[j]], copies + IPSA_COPIES * j);
    double largest = 0;
    for (size_t k = 0; k < IPSA_COPIES; k++) {
        for (size_t j = 0; j < n; j++)
            residual[j] = copies[IPSA_COPIES * j + k] * system->scale[j] / system->unit;
        ipsa_restrict_to_face(n, refinement->places, residual);
        if (!ipsa_pseudoinverse_apply(system, residual, change))
            return NAN;
        largest = fmax(largest, ipsa_largest_magnitude(n, change));
        for (size_t j = 0; j < n; j++)
            copies[IPSA_COPIES * j + k] = change[j] * system->scale[j];
    }
    if (!ipsa_all_finite(IPSA_COPIES * n, copies))
        return NAN;
    for (size_t j = 0; j < n; j++) {
        const IpsaWide correction = ipsa_wide_join(copies + IPSA_COPIES * j);
        if (refinement->places[j] == IPSA_BETWEEN)
            ipsa_wide_add(&refinement->answer->z[system->unknowns[j]], -1, &correction);
    }
    return largest;
}

static void set_uncertainty(const Refinement *refinement, double uncertainty)
{
    const IpsaSystem *system = refinement->system;
    for (size_t j = 0; j < system->n; j++) {
        double *rounding = refinement->answer->z[system->unknowns[j]].rounding;
        for (size_t k = 0; refinement->places[j] == IPSA_BETWEEN && k < IPSA_SAMPLES; k++)
            rounding[k] = uncertainty * scatter(refinement, j, k);
    }
}

gboolean ipsa_refine_answer(const IpsaLcp *model, IpsaSystem *system, const IpsaActivity *places,
                            const double *z, IpsaBudget *budget, IpsaAnswer *answer)
{
    const Refinement refinement = {model, system, places, answer, ++budget->refinements << 32};
    const double size = fmax(1, ipsa_largest_magnitude(system->n, z));
    widen(&refinement, z);
    double change = INFINITY;
    for (int pass = 0; pass < MOST_PASSES && change > refined * size; pass++) {
        if (!ipsa_answer_evaluate(model, answer, budget->cancellable))
            return FALSE;
        const double last = change;
        change = correct(&refinement);
        if (!(change < slowest_rate * last))
            break;
    }
    if (!(change <= barely_refined * size))
        return FALSE;
    set_uncertainty(&refinement, fmax(change, least_uncertainty * size));
    return ipsa_answer_evaluate(model, answer, budget->cancellable);
}
