/* The mean of scattered points of K lies well inside it, so a segment through that is tried. */
#include "analysis/theory/segment.h"

#include "base/vector.h"

enum {
    MOST_COORDINATES = 600, /* beyond, some dozens of projections may take too long */
    ROUNDS = 8,
    DRAWS = 4,
    LENGTHS = 5, /* of the segment, each a tenth of the last */
};

/* An end is in K if projecting moves it by less than this fraction of the segment. The shortest
 * segment is still far longer than a projection's error. */
static const double slack = 1e-7;

/* Returns how far apart the points were, or NaN. */
static double find_middle(const IpsaRegion *region, IpsaOracle *oracle, double *middle)
{
    const size_t d = region->dimension;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *point = g_new0(double, 2 * d);
    double *sum = point + d;
    if (!ipsa_oracle_resolve(oracle, 0, 0, point, middle))
        return NAN;
    double spread = 0;
    double scale = ipsa_norm(d, middle) > 0 ? ipsa_norm(d, middle) : 1;
    for (int round = 0; round < ROUNDS; round++) {
        ipsa_scale(d, 1.0 / (DRAWS + 1), middle, sum);
        for (int draw = 0; draw < DRAWS; draw++) {
            for (size_t i = 0; i < d; i++)
                point[i] = middle[i] + fmin(scale, region->upper[i] - region->lower[i]) *
                                           g_rand_double_range(random, -1, 1);
            if (!ipsa_oracle_resolve(oracle, 0, 0, point, point))
                return NAN;
            spread = fmax(spread, ipsa_distance(d, point, middle));
            ipsa_add_scaled(d, 1.0 / (DRAWS + 1), point, sum);
        }
        ipsa_copy(d, sum, middle);
        scale = fmin(scale, spread) / 2;
    }
    return spread;
}

gboolean ipsa_region_extends(const IpsaRegion *region, const double *direction)
{
    const size_t d = region->dimension;
    if (region->tight || d > MOST_COORDINATES)
        return region->tight;
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(region->problem, region->cancellable);
    g_autofree double *middle = g_new(double, 2 * d);
    double *end = middle + d;
    const double spread = find_middle(region, oracle, middle);
    double length = spread > slack ? fmax(spread, ipsa_norm(d, middle)) : NAN;
    for (int k = 0; k < LENGTHS && length > 0; k++, length /= 10) {
        gboolean inside = TRUE;
        for (int side = -1; side <= 1 && inside; side += 2) {
            ipsa_copy(d, middle, end);
            ipsa_add_scaled(d, side * length / ipsa_norm(d, direction), direction, end);
            inside = ipsa_oracle_residual(oracle, 0, 0, end) <= slack * length;
        }
        if (inside)
            return TRUE;
    }
    return FALSE;
}

/* A direction drawn at random lies in no given hyperplane. */
gboolean ipsa_region_has_interior(const IpsaRegion *region)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autofree double *direction = g_new(double, region->dimension);
    for (size_t i = 0; i < region->dimension; i++)
        direction[i] = g_rand_double_range(random, -1, 1);
    return ipsa_region_is_free(region) && ipsa_region_extends(region, direction);
}
