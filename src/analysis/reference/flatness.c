#include "analysis/reference/flatness.h"

#include <math.h>

#include "analysis/reference/solution-set.h"
#include "formula/proof/rounding.h"

static gboolean may_absorb(const IpsaSmooth *smooth)
{
    for (size_t i = 0; smooth->sort == IPSA_SMOOTH_LOGISTIC && i < smooth->size; i++) {
        if (smooth->gradient[i] == 0)
            return TRUE;
    }
    return smooth->compiled != NULL;
}

/* Those terms' curvature in each unknown of a level's solution set, to a power of 2; 1 where they
 * have none. Measured by that, a direction favours no coordinate for its units. */
static double *find_weights(const IpsaStages *stages, IpsaRole level, size_t size)
{
    double *weights = g_new0(double, size);
    const GPtrArray *terms = stages->pieces[level]->smooth;
    for (guint n = 0; n < terms->len; n++) {
        const IpsaSmooth *smooth = terms->pdata[n];
        if (!may_absorb(smooth))
            continue;
        for (size_t k = 0; k < smooth->jacobian->len; k++) {
            const IpsaCoefficient *entry = ipsa_coefficient(smooth->jacobian, k);
            double *weight = &weights[ipsa_stages_place(stages, level, smooth->on[entry->row])];
            if (entry->row == entry->column)
                *weight = fmax(*weight, ldexp(1, ilogb(entry->value)));
        }
        for (size_t i = 0; i < smooth->size; i++) {
            double *weight = &weights[ipsa_stages_place(stages, level, smooth->on[i])];
            *weight = *weight > 0 ? *weight : 1;
        }
    }
    return weights;
}

/* The projection onto `set` of a point to one side of its point z, as a problem. */
static IpsaLcp *projection(const IpsaLcp *set, const IpsaWide *z, const double *weights, int side)
{
    double length = 0;
    for (size_t i = 0; i < ipsa_lcp_size(set); i++)
        length = weights[i] > 0 ? fmax(length, sqrt(weights[i]) * fabs(z[i].value)) : length;
    IpsaLcp *model = ipsa_lcp_copy(set);
    for (size_t i = 0; i < ipsa_lcp_size(set); i++) {
        if (weights[i] == 0)
            continue;
        const double push = side * (length > 0 ? length : 1) * ipsa_scatter_of(i);
        const IpsaWide weight = ipsa_wide_exact(weights[i]);
        IpsaWide *offset = &ipsa_unknown(model, i)->offset;
        *offset = ipsa_wide_exact(-push * sqrt(weights[i]));
        ipsa_wide_add_product(offset, -1, &weight, &z[i]);
        ipsa_lcp_add_entry(model, i, i, 1, weights[i], 0);
    }
    return model;
}

/* Whether the term only seems flat on the way from the stages' solution to `other`. */
static gboolean absorbs_towards(const IpsaStages *stages, IpsaRole level, const IpsaSmooth *smooth,
                                const IpsaWide *other, IpsaZeroTest *test)
{
    const size_t size = smooth->size;
    g_autofree double *directions = g_new(double, IPSA_COPIES *size);
    double slope_doubt = 0;
    gboolean underflows = FALSE;
    for (size_t i = 0; i < size; i++) {
        const size_t place = ipsa_stages_place(stages, level, smooth->on[i]);
        IpsaWide way = other[place];
        ipsa_wide_add(&way, -1, &stages->upper->z[place]);
        double copies[IPSA_COPIES];
        ipsa_wide_split(&way, copies);
        for (size_t k = 0; k < IPSA_COPIES; k++)
            directions[k * size + i] = copies[k] + (k > 0 ? way.rounding[k - 1] : 0);
        slope_doubt += smooth->doubts[i] * fabs(way.value);
        underflows |= smooth->gradient[i] == 0 && ipsa_wide_settle(&way, test) > 0;
    }
    if (!smooth->compiled)
        return underflows;
    const IpsaSampledLine line = {smooth->at, IPSA_COPIES, directions};
    const double slope = ipsa_typed_clear_slope(ipsa_smooth_formula(smooth), &line);
    return (slope != 0 && fabs(slope) <= test->threshold * slope_doubt) ||
           ipsa_typed_absorbs_curvature(ipsa_smooth_formula(smooth), &line);
}

static gboolean is_real_in(const IpsaStages *stages, IpsaRole level, IpsaBudget *budget)
{
    const IpsaLcp *set =
        stages->sets[level == IPSA_ROLE_LOWER ? IPSA_STAGE_UPPER : IPSA_STAGE_NEAREST];
    g_autofree double *weights = find_weights(stages, level, ipsa_lcp_size(set));
    gboolean open = FALSE;
    for (size_t i = 0; i < ipsa_lcp_size(set); i++)
        open |= weights[i] > 0 && !ipsa_unknown(set, i)->fixed;
    for (int side = 1; open && side >= -1; side -= 2) {
        g_autoptr(IpsaLcp) model = projection(set, stages->upper->z, weights, side);
        g_autoptr(IpsaAnswer) other = ipsa_lcp_solve(model, budget);
        if (!other || other->kind != IPSA_PROPOSED_POINT)
            return FALSE;
        const GPtrArray *terms = stages->pieces[level]->smooth;
        for (guint k = 0; k < terms->len; k++) {
            IpsaSmooth *smooth = terms->pdata[k];
            smooth->absorbs = may_absorb(smooth) &&
                              absorbs_towards(stages, level, smooth, other->z, &budget->test);
            if (smooth->absorbs)
                return FALSE;
        }
    }
    return TRUE;
}

gboolean ipsa_flatness_is_real(IpsaStages *stages)
{
    /* The answer does not hang on the close calls of these solves. */
    const IpsaZeroTest record = stages->budget.test;
    const gboolean real = is_real_in(stages, IPSA_ROLE_LOWER, &stages->budget) &&
                          is_real_in(stages, IPSA_ROLE_UPPER, &stages->budget);
    stages->budget.test = record;
    return real;
}
