#include "analysis/theory/witness.h"

#include <float.h>

#include "base/number.h"
#include "base/vector.h"
#include "formula/proof/rounding.h"

/* A projection's error stays far below this fraction of the values compared. */
static const double margin = 1e-7;

/* Two points are this far apart, as a fraction of their size. */
static const double least_distance = 1e-3;

enum {
    MOST_TRIALS = 900,
    FEWEST_TRIALS = 6,
    ENTRIES_PER_SEARCH = 60000,
    MOST_DOUBTS = 100, /* candidates that turn out to be rounding error */
    VECTORS = 5,
};

typedef struct {
    const IpsaLevel *level;
    size_t d;
    GRand *random;
    IpsaOracle *oracle;
    const IpsaPart *typed;
    IpsaTypedWork *work;
    double *u; /* two points of K, apart */
    double *v;
    double *spare[VECTORS - 2];
    int doubts;
} Search;

/* Whether the property fails at the search's two points, clear of rounding. */
typedef gboolean (*Test)(Search *search);

/* Pairs near and far, at many scales, along an axis or not, and in the box round K if it has sides.
 * Returns the size of the points. */
static double draw_pair(Search *search, size_t trial)
{
    static const double scales[] = {1, 0.1, 10, 3, 100, 1, 1e-3, 1e4, 3, 1e-6, 1e7, 1e-10, 1e11};
    const IpsaRegion *region = search->level->region;
    GRand *random = search->random;
    const double scale = scales[trial % G_N_ELEMENTS(scales)];
    const double lowest = g_rand_boolean(random) ? -scale : 0;
    const double spread = g_rand_boolean(random) ? 1 : 1.0 / 30;
    const gboolean in_box = g_rand_boolean(random);
    const gboolean along_axis = g_rand_int_range(random, 0, 3) == 0;
    const size_t axis = (size_t)g_rand_int_range(random, 0, (gint32)search->d);
    for (size_t i = 0; i < search->d; i++) {
        const double width = region->upper[i] - region->lower[i];
        const gboolean bounded = in_box && isfinite(width);
        search->u[i] = bounded ? region->lower[i] + width * g_rand_double(random)
                               : g_rand_double_range(random, lowest, scale);
        const double step =
            (bounded ? width : scale) * g_rand_double_range(random, -spread, spread);
        search->v[i] = along_axis && i != axis ? 0 : step;
    }
    return ipsa_norm(search->d, search->u);
}

static gboolean place_pair(Search *search, size_t trial)
{
    const size_t d = search->d;
    const double drawn = draw_pair(search, trial);
    if (!ipsa_oracle_resolve(search->oracle, 0, 0, search->u, search->u))
        return FALSE;
    ipsa_add_scaled(d, 1, search->u, search->v);
    /* Projecting on a box is exact. Other projections err in proportion to their argument. */
    const double size = fmax(ipsa_norm(d, search->u), search->level->region->is_box ? 0 : drawn);
    return ipsa_oracle_resolve(search->oracle, 0, 0, search->v, search->v) &&
           ipsa_distance(d, search->u, search->v) >
               (search->level->region->is_box ? margin : least_distance) * size;
}

static char *spell_point(size_t d, const double *x, int digits)
{
    const size_t shown = d <= 4 ? d : 3;
    GString *text = g_string_new("(");
    for (size_t i = 0; i < shown; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", ipsa_number(x[i], digits).text);
    return g_string_free(g_string_append(text, shown < d ? ", …)" : ")"), FALSE);
}

static IpsaFinding witness(const Search *search, const char *fault)
{
    const double nearness =
        ipsa_norm(search->d, search->u) / ipsa_distance(search->d, search->u, search->v);
    const int digits = nearness > 10 ? 2 + (int)ceil(log10(nearness)) : 3;
    g_autofree char *u = spell_point(search->d, search->u, digits);
    g_autofree char *v = spell_point(search->d, search->v, digits);
    return ipsa_finding(IPSA_VERDICT_FAILS, "%s u = %s and v = %s", fault, u, v);
}

static IpsaFinding refute(const IpsaLevel *level, const IpsaPart *typed, Test fails,
                          const char *fault)
{
    const IpsaRegion *region = level->region;
    const size_t d = region->dimension;
    g_autofree double *memory = g_new(double, VECTORS *d);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(region->problem, region->cancellable);
    g_autoptr(IpsaTypedWork) work = typed ? ipsa_typed_work_new(typed->compiled) : NULL;
    Search search = {level, d, random, oracle, typed, work, .u = memory, .v = memory + d};
    for (size_t i = 0; i < G_N_ELEMENTS(search.spare); i++)
        search.spare[i] = memory + (2 + i) * d;
    const size_t trials = CLAMP(ENTRIES_PER_SEARCH / d, FEWEST_TRIALS, MOST_TRIALS);
    for (size_t trial = 0; trial < trials && search.doubts < MOST_DOUBTS &&
                           !g_cancellable_is_cancelled(region->cancellable);
         trial++)
        if (place_pair(&search, trial) && fails(&search))
            return witness(&search, fault);
    return ipsa_finding(IPSA_VERDICT_UNKNOWN,
                        "neither a proof nor a counterexample in K was found");
}

/* What rounding may add to ⟨A(x), u − v⟩. */
static double operator_noise(const Search *search, const double *x)
{
    const IpsaLevel *level = search->level;
    double *own = search->spare[0];
    double *moves = search->spare[1];
    double slope = level->spectrum.size;
    double noise = 0;
    for (size_t t = 0; t < level->count; t++) {
        const IpsaPart *term = level->terms[t];
        if (!ipsa_part_has(term, IPSA_TRAIT_TYPED)) {
            slope += term->weight;
            continue;
        }
        for (size_t i = 0; i < term->size; i++)
            own[i] = x[term->on[i]];
        ipsa_typed_operator_noise(term->compiled, own, moves);
        for (size_t i = 0; i < term->size; i++)
            noise +=
                term->weight * moves[i] * fabs(search->u[term->on[i]] - search->v[term->on[i]]);
    }
    return noise + IPSA_DISTURBANCE * slope * ipsa_norm(search->d, x) *
                       ipsa_distance(search->d, search->u, search->v);
}

static gboolean decreases(Search *search)
{
    const size_t d = search->d;
    const double *u = search->u;
    const double *v = search->v;
    double *at_u = search->spare[0];
    double *at_v = search->spare[1];
    ipsa_oracle_operator(search->oracle, search->level->role, u, at_u);
    ipsa_oracle_operator(search->oracle, search->level->role, v, at_v);
    double fall = 0;
    double size = 0;
    for (size_t i = 0; i < d; i++) {
        fall -= (at_u[i] - at_v[i]) * (u[i] - v[i]);
        size += (fabs(at_u[i]) + fabs(at_v[i])) * fabs(u[i] - v[i]);
    }
    if (!search->level->region->is_box)
        size = (ipsa_norm(d, at_u) + ipsa_norm(d, at_v)) * ipsa_distance(d, u, v);
    if (!(fall > margin * size + DBL_MIN))
        return FALSE;
    search->doubts++;
    return fall > operator_noise(search, u) + operator_noise(search, v);
}

IpsaFinding ipsa_refute_monotone(const IpsaLevel *level)
{
    return refute(level, NULL, decreases, "⟨A(u) − A(v), u − v⟩ < 0 for its operator A at");
}

static gboolean rises_above_chord(Search *search)
{
    const IpsaPart *typed = search->typed;
    double *first = search->spare[0];
    double *second = search->spare[1];
    double *middle = search->spare[2];
    for (size_t i = 0; i < typed->size; i++) {
        first[i] = search->u[typed->on[i]];
        second[i] = search->v[typed->on[i]];
        middle[i] = (first[i] + second[i]) / 2;
    }
    const double at_u = ipsa_typed_bifunction(search->work, first, first);
    const double at_v = ipsa_typed_bifunction(search->work, first, second);
    const double rise = ipsa_typed_bifunction(search->work, first, middle) - (at_u + at_v) / 2;
    if (!(rise > margin * (fabs(at_u) + fabs(at_v)) + DBL_MIN))
        return FALSE;
    search->doubts++;
    return rise > ipsa_typed_value_noise(typed->compiled, first, first) +
                      ipsa_typed_value_noise(typed->compiled, first, second) +
                      ipsa_typed_value_noise(typed->compiled, first, middle);
}

IpsaFinding ipsa_refute_convex(const IpsaLevel *level, const IpsaPart *typed)
{
    return refute(level, typed, rises_above_chord, "with x = u, it rises above its chord between");
}
