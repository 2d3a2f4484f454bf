/* Riley's iteration (1955) solves with M + δI again and again. A monotone matrix and its transpose
 * have the same null vectors, so the residual tends to the right side's part along them. Each step
 * adds that part to the solution, times 1/δ; so it is taken off, and the iteration is repeated. */
#include "analysis/reference/pseudoinverse.h"

#include "base/vector.h"

enum { MOST_STEPS = 24, MOST_ROUNDS = 5 };

/* A step below this fraction of the solution ends the iteration. */
static const double least_step = 1e-13;
/* So does a change that is above this fraction of the last. */
static const double slowest_rate = 0.5;
/* The fraction of a solution that may lie along null vectors. */
static const double most_drift = 1e-3;
/* What rounding leaves of the product with a null vector. */
static const double null_tolerance = 2e-14;

gboolean ipsa_pseudoinverse_factor(IpsaSystem *system, const IpsaActivity *places)
{
    g_autofree double *diagonal = g_new(double, system->n);
    for (size_t i = 0; i < system->n; i++)
        diagonal[i] = places[i] == IPSA_BETWEEN ? 0 : INFINITY;
    return ipsa_system_factor(system, diagonal);
}

void ipsa_restrict_to_face(size_t n, const IpsaActivity *places, double *vector)
{
    for (size_t i = 0; i < n; i++) {
        if (places[i] != IPSA_BETWEEN)
            vector[i] = 0;
    }
}

/* Adds the steps to `out`, and leaves their residual. Returns their number, or 0 on failure. */
static int iterate(IpsaSystem *system, double *residual, double *out)
{
    const size_t n = system->n;
    g_autofree double *step = g_new(double, n);
    double last_change = INFINITY;
    for (int count = 1;; count++) {
        if (!ipsa_bordered_solve(system->lu, residual, step))
            return 0;
        ipsa_add_scaled(n, 1, step, out);
        ipsa_add_scaled(n, -system->regularisation, step, residual);
        const double change = ipsa_norm(n, residual);
        ipsa_scale(n, system->regularisation, step, residual);
        if (count == MOST_STEPS || change >= slowest_rate * last_change ||
            ipsa_norm(n, step) <= least_step * ipsa_norm(n, out))
            return count;
        last_change = change;
    }
}

gboolean ipsa_pseudoinverse_apply(IpsaSystem *system, double *right, double *out)
{
    const size_t n = system->n;
    g_autofree double *reachable = g_memdup2(right, n * sizeof *right);
    g_autofree double *residual = g_new(double, n);
    ipsa_fill(n, 0, right);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        ipsa_copy(n, reachable, residual);
        ipsa_fill(n, 0, out);
        const int steps = iterate(system, residual, out);
        if (steps == 0)
            return FALSE;
        ipsa_add_scaled(n, 1, residual, right);
        ipsa_add_scaled(n, -1, residual, reachable);
        const double drift = steps * ipsa_norm(n, residual) / system->regularisation;
        if (drift <= most_drift * ipsa_norm(n, out))
            break;
    }
    return TRUE;
}

/* Sets `product` to Mv, and returns how far v is from a null vector. The transpose's product shows
 * a small singular value of a least-squares term unsquared. */
static double measure_null(const IpsaSystem *system, const IpsaActivity *places,
                           const double *vector, double *product)
{
    ipsa_system_apply(system, vector, FALSE, product);
    ipsa_restrict_to_face(system->n, places, product);
    double worst = 0;
    for (size_t j = 0; j < system->n; j++) {
        if (places[j] != IPSA_BETWEEN)
            continue;
        double transposed = 0;
        double magnitude = 1;
        for (int k = system->starts[j]; k < system->starts[j + 1]; k++) {
            transposed += system->values[k] * vector[system->rows[k]];
            magnitude += fabs(system->values[k] * vector[system->rows[k]]);
        }
        worst = fmax(worst, fmax(fabs(product[j]), fabs(transposed)) / magnitude);
    }
    return worst;
}

/* The iteration for Mv = 0 leaves the directions that the regularisation hides. */
gboolean ipsa_pseudoinverse_has_clear_rank(IpsaSystem *system, const IpsaActivity *places)
{
    const size_t n = system->n;
    g_autofree double *vector = g_new(double, 3 * n);
    double *product = vector + n;
    double *step = vector + 2 * n;
    for (size_t i = 0; i < n; i++)
        vector[i] = places[i] == IPSA_BETWEEN ? ipsa_scatter_of(i) : 0;
    double last = INFINITY;
    for (int count = 0; count < MOST_STEPS; count++) {
        const double distance = measure_null(system, places, vector, product);
        if (distance <= null_tolerance)
            return TRUE;
        if (distance > slowest_rate * last || !ipsa_bordered_solve(system->lu, product, step))
            return FALSE;
        ipsa_add_scaled(n, -1, step, vector);
        last = distance;
    }
    return FALSE;
}
