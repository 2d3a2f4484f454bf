#include "formula/growth/series.h"

#include <float.h>
#include <string.h>

static const double rounding = 1e-14;

/* What is left of a cancellation below this may be earlier rounding, magnified. */
static const double doubt = 1e-10;

static const double roughness = 1e-7;

double ipsa_cancelling_sum(double a, double b)
{
    return isfinite(a + b) && fabs(a + b) <= rounding * fmax(fabs(a), fabs(b)) ? 0 : a + b;
}

int ipsa_scale_compare(const IpsaScale *a, const IpsaScale *b)
{
    for (size_t k = 0; k < IPSA_SCALE_SIZE; k++) {
        const double difference = ipsa_cancelling_sum(a->powers[k], -b->powers[k]);
        if (difference != 0)
            return difference > 0 ? 1 : -1;
    }
    return 0;
}

int ipsa_scale_trend(const IpsaScale *scale)
{
    return ipsa_scale_compare(scale, &(IpsaScale){{0}});
}

IpsaScale ipsa_scale_raise(IpsaScale scale, double power)
{
    for (size_t k = 0; k < IPSA_SCALE_SIZE; k++)
        scale.powers[k] *= power;
    return scale;
}

static IpsaScale scale_product(IpsaScale a, IpsaScale b)
{
    for (size_t k = 0; k < IPSA_SCALE_SIZE; k++)
        a.powers[k] = ipsa_cancelling_sum(a.powers[k], b.powers[k]);
    return a;
}

/* The values on the tail of a scale that tends to 0. If it falls throughout, its first value is
 * its greatest; it does so if the leading factor outweighs the rising ones at N, since the
 * logarithmic derivative of each factor dies away faster than that of the one before. */
static IpsaInterval falling_range(const IpsaTail *tail, const IpsaScale *scale)
{
    const double log_n = tail->log_start;
    const double log_log_n = log(log_n);
    const double logs[] = {log_n < 700 ? exp(log_n) : INFINITY, log_n, log_log_n, log(log_log_n)};
    double exponent = 0;
    double fall = 0;
    double weight = 1;
    for (size_t k = 0; k < IPSA_SCALE_SIZE; k++) {
        const double power = scale->powers[k];
        if (fall == 0 || power > 0)
            fall -= power * weight;
        if (power != 0 && !isinf(exponent))
            exponent += power * logs[k];
        if (power > 0 && fall <= 0)
            return (IpsaInterval){0, INFINITY};
        if (fall != 0)
            weight /= logs[k];
    }
    return (IpsaInterval){0, fmax(exp(exponent) * (1 + doubt), DBL_MIN)};
}

static IpsaInterval scale_range(const IpsaTail *tail, const IpsaScale *scale)
{
    const int trend = ipsa_scale_trend(scale);
    if (trend <= 0)
        return trend == 0 ? ipsa_point(1) : falling_range(tail, scale);
    const IpsaScale inverse = ipsa_scale_raise(*scale, -1);
    return (IpsaInterval){1 / falling_range(tail, &inverse).high, INFINITY};
}

IpsaInterval ipsa_coefficient_apply(IpsaOp op, IpsaInterval a, IpsaInterval b)
{
    if (ipsa_interval_is_point(a) && ipsa_interval_is_point(b)) {
        const double value = ipsa_op_apply(op, a.low, b.low);
        if (isnormal(value))
            return ipsa_point(value);
    }
    return ipsa_interval_apply(op, a, b);
}

IpsaInterval ipsa_coefficient_roughen(IpsaInterval a)
{
    const double size = fmax(fabs(a.low), fabs(a.high));
    if (!(a.high - a.low < roughness * size))
        return a;
    return (IpsaInterval){a.low - roughness * size, a.high + roughness * size};
}

/* One end of a sum; `outward` is −1 for the low end and 1 for the high. */
static double end_sum(double a, double b, double outward)
{
    const double sum = ipsa_cancelling_sum(a, b);
    const double blur = doubt * fmax(fabs(a), fabs(b));
    return sum != 0 && fabs(sum) < blur ? outward * blur : sum;
}

static IpsaInterval coefficient_sum(IpsaInterval a, IpsaInterval b)
{
    const IpsaInterval sum = {end_sum(a.low, b.low, -1), end_sum(a.high, b.high, 1)};
    return ipsa_interval_is_point(a) && ipsa_interval_is_point(b) ? sum
                                                                  : ipsa_coefficient_roughen(sum);
}

/* `term` and the `smaller`, as one term of the first's scale. */
static IpsaTerm absorb(const IpsaTail *tail, IpsaTerm term, IpsaTerm smaller)
{
    const IpsaScale ratio = scale_product(smaller.scale, ipsa_scale_raise(term.scale, -1));
    const IpsaInterval relative =
        ipsa_interval_apply(IPSA_OP_MULTIPLY, smaller.coefficient, scale_range(tail, &ratio));
    term.coefficient =
        ipsa_coefficient_roughen(ipsa_interval_apply(IPSA_OP_ADD, term.coefficient, relative));
    return term;
}

static gboolean is_sound(const IpsaTerm *term)
{
    double total = 0;
    for (size_t k = 0; k < IPSA_SCALE_SIZE; k++)
        total += term->scale.powers[k];
    return isfinite(total) && ipsa_interval_is_valid(term->coefficient) &&
           term->coefficient.low < INFINITY && term->coefficient.high > -INFINITY;
}

void ipsa_series_add_term(const IpsaTail *tail, IpsaSeries *series, IpsaTerm term)
{
    series->unknown |= !is_sound(&term);
    if (series->unknown || ipsa_interval_is_zero(term.coefficient))
        return;
    IpsaTerm *terms = series->terms;
    size_t i = 0;
    int order = 1;
    while (i < series->count && (order = ipsa_scale_compare(&term.scale, &terms[i].scale)) < 0)
        i++;
    if (order == 0) {
        terms[i].coefficient = coefficient_sum(terms[i].coefficient, term.coefficient);
        series->unknown |= !is_sound(&terms[i]);
        if (ipsa_interval_is_zero(terms[i].coefficient))
            memmove(terms + i, terms + i + 1, (--series->count - i) * sizeof(IpsaTerm));
        return;
    }
    /* The new term sinks to its place, and pushes the rest down. */
    for (; i < series->count; i++) {
        const IpsaTerm pushed = terms[i];
        terms[i] = term;
        term = pushed;
    }
    if (series->count < IPSA_SERIES_TERMS)
        terms[series->count++] = term;
    else
        terms[i - 1] = absorb(tail, terms[i - 1], term);
}

IpsaSeries ipsa_series_of(IpsaTerm term)
{
    return (IpsaSeries){!is_sound(&term), !ipsa_interval_is_zero(term.coefficient), {term}};
}

IpsaSeries ipsa_series_constant(IpsaInterval value)
{
    return ipsa_series_of((IpsaTerm){.coefficient = value});
}

double ipsa_series_number(const IpsaSeries *a)
{
    if (a->unknown || a->count != 1)
        return !a->unknown && a->count == 0 ? 0 : NAN;
    const IpsaTerm *term = &a->terms[0];
    return ipsa_interval_is_point(term->coefficient) && ipsa_scale_trend(&term->scale) == 0
               ? term->coefficient.low
               : NAN;
}

double ipsa_term_slope(const IpsaTerm *term)
{
    static const IpsaScale linear = {{[IPSA_OF_N] = 1}};
    return ipsa_interval_is_point(term->coefficient) &&
                   ipsa_scale_compare(&term->scale, &linear) == 0
               ? term->coefficient.low
               : NAN;
}

static void add_multiple(const IpsaTail *tail, IpsaSeries *sum, IpsaTerm factor,
                         const IpsaSeries *a)
{
    sum->unknown |= a->unknown;
    for (size_t i = 0; i < a->count && !sum->unknown; i++)
        ipsa_series_add_term(tail, sum,
                             (IpsaTerm){ipsa_coefficient_apply(IPSA_OP_MULTIPLY, factor.coefficient,
                                                               a->terms[i].coefficient),
                                        scale_product(factor.scale, a->terms[i].scale)});
}

IpsaSeries ipsa_series_add(const IpsaTail *tail, IpsaSeries a, double factor, IpsaSeries b)
{
    add_multiple(tail, &a, (IpsaTerm){.coefficient = ipsa_point(factor)}, &b);
    return a;
}

IpsaSeries ipsa_series_multiply(const IpsaTail *tail, IpsaSeries a, IpsaSeries b)
{
    IpsaSeries product = {.unknown = a.unknown || b.unknown};
    for (size_t i = 0; i < a.count; i++)
        add_multiple(tail, &product, a.terms[i], &b);
    return product;
}

IpsaTerm ipsa_series_collapse(const IpsaTail *tail, const IpsaSeries *a)
{
    if (a->unknown || a->count == 0)
        return (IpsaTerm){.coefficient = ipsa_point(a->unknown ? NAN : 0)};
    IpsaTerm whole = a->terms[0];
    for (size_t i = 1; i < a->count; i++)
        whole = absorb(tail, whole, a->terms[i]);
    return whole;
}

IpsaInterval ipsa_series_range(const IpsaTail *tail, const IpsaSeries *a)
{
    const IpsaTerm whole = ipsa_series_collapse(tail, a);
    return ipsa_interval_apply(IPSA_OP_MULTIPLY, whole.coefficient,
                               scale_range(tail, &whole.scale));
}

IpsaInterval ipsa_series_sign(const IpsaTail *tail, const IpsaSeries *a)
{
    const IpsaInterval whole = ipsa_series_collapse(tail, a).coefficient;
    IpsaInterval sign = ipsa_interval_apply(IPSA_OP_SIGN, whole, whole);
    /* A smaller term can keep the sum off a 0 that the leading one touches. */
    IpsaInterval least = {0, 0};
    gboolean some_definite = FALSE;
    for (size_t i = 0; i < a->count && !a->unknown; i++) {
        const IpsaInterval coefficient = a->terms[i].coefficient;
        least =
            (IpsaInterval){fmin(least.low, coefficient.low), fmax(least.high, coefficient.high)};
        some_definite |= ipsa_interval_avoids_zero(coefficient);
    }
    if (some_definite && (least.low == 0 || least.high == 0))
        sign = ipsa_point(least.low == 0 ? 1 : -1);
    return sign;
}
