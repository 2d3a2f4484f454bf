#include "analysis/reference/products.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"

enum { COEFFICIENTS_PER_LOOK = 1 << 12 };

/* Each copy of a wide number as the sum of two doubles. */
typedef struct {
    double high[IPSA_COPIES];
    double low[IPSA_COPIES];
    double rounding[IPSA_SAMPLES];
    double error; /* of a sum, by these doubles' own rounding */
} Pairs;

static gboolean is_cancelled(size_t k, GCancellable *cancellable)
{
    return k % COEFFICIENTS_PER_LOOK == 0 && g_cancellable_is_cancelled(cancellable);
}

static void split(const IpsaWide *number, Pairs *pairs)
{
    ipsa_wide_split(number, pairs->high);
    IpsaWide rest = ipsa_wide_join(pairs->high);
    ipsa_wide_negate(&rest);
    ipsa_wide_add(&rest, 1, number);
    ipsa_wide_split(&rest, pairs->low);
    for (int k = 0; k < IPSA_SAMPLES; k++)
        pairs->rounding[k] = number->rounding[k];
}

/* Ogita, Rump and Oishi's compensated dot product (2005). */
static void add_product(Pairs *sum, const IpsaCoefficient *entry, const Pairs *factor)
{
    double value_changes[IPSA_COPIES];
    double weight_changes[IPSA_COPIES];
    ipsa_datum_changes(entry->value, entry->doubt, value_changes);
    ipsa_datum_changes(entry->weight, 0, weight_changes);
    const double high = entry->value * entry->weight;
    const double remainder = fma(entry->value, entry->weight, -high);
    for (int k = 0; k < IPSA_COPIES; k++) {
        const double low = remainder + value_changes[k] * (entry->weight + weight_changes[k]) +
                           weight_changes[k] * entry->value;
        /* Volatile, lest a fused multiply-add give the sum another product than its error. */
        const volatile double product = high * factor->high[k];
        const double total = sum->high[k] + product;
        const double taken = total - sum->high[k];
        sum->low[k] += (sum->high[k] - (total - taken)) + (product - taken) +
                       fma(high, factor->high[k], -product) + high * factor->low[k] +
                       low * factor->high[k];
        sum->high[k] = total;
    }
    sum->error += DBL_EPSILON * (fabs(sum->low[0]) + fabs(sum->low[1]) +
                                 DBL_EPSILON * fabs(high * factor->high[0]));
    for (int k = 0; k < IPSA_SAMPLES; k++)
        sum->rounding[k] += high * factor->rounding[k];
}

static gboolean add_in_pairs(const GArray *coefficients, size_t size, const IpsaWide *z,
                             IpsaWide *w, GCancellable *cancellable)
{
    g_autofree Pairs *factors = IPSA_NEW_LARGE(Pairs, 2 * size);
    Pairs *sums = factors + size;
    for (size_t i = 0; i < size; i++)
        split(&z[i], &factors[i]);
    for (size_t k = 0; k < coefficients->len; k++) {
        if (is_cancelled(k, cancellable))
            return FALSE;
        const IpsaCoefficient *entry = ipsa_coefficient(coefficients, k);
        add_product(&sums[entry->row], entry, &factors[entry->column]);
    }
    for (size_t i = 0; i < size; i++) {
        const IpsaWide high = ipsa_wide_join(sums[i].high);
        IpsaWide low = ipsa_wide_join(sums[i].low);
        for (size_t k = 0; k < IPSA_SAMPLES; k++)
            low.rounding[k] = sums[i].rounding[k] +
                              sums[i].error * ipsa_scatter_of(IPSA_SAMPLES * (size + i) + k);
        ipsa_wide_add(&w[i], 1, &high);
        ipsa_wide_add(&w[i], 1, &low);
    }
    return TRUE;
}

gboolean ipsa_add_products(const GArray *coefficients, size_t size, const IpsaWide *z, IpsaWide *w,
                           IpsaWidth width, GCancellable *cancellable)
{
    if (width == IPSA_DOUBLE_DOUBLE)
        return add_in_pairs(coefficients, size, z, w, cancellable);
    for (size_t k = 0; k < coefficients->len; k++) {
        if (is_cancelled(k, cancellable))
            return FALSE;
        const IpsaCoefficient *coefficient = ipsa_coefficient(coefficients, k);
        const IpsaWide *factor = &z[coefficient->column];
        if (factor->value == 0 && !factor->sampled && factor->rounding[0] == 0)
            continue;
        const IpsaWide entry = ipsa_coefficient_wide(coefficient);
        ipsa_wide_add_product(&w[coefficient->row], 1, &entry, factor);
    }
    return TRUE;
}
