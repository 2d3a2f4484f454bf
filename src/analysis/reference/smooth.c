#include "analysis/reference/smooth.h"

#include <float.h>

#include "analysis/reference/products.h"
#include "base/vector.h"

enum {
    LARGEST_BAND = 64,
    LONG_JACOBIAN = 2000,
    DOUBT_SAMPLES = 3,
};

/* A relative move that changes every rounding in a formula, and nothing else. */
static const double jitter = 0x1p-44;
/* The rounding of a sum of a few products, relative to them. */
static const double sum_rounding = 2 * DBL_EPSILON;
/* A band was guessed right if it gives a product to this. */
static const double band_tolerance = 1e-13;
/* A step is not blamed for this many times the rounding errors. */
static const double doubt_margin = 1e3;

IpsaSmooth *ipsa_smooth_new(IpsaSmoothSort sort, const IpsaPart *part, double weight, size_t size,
                            const size_t *on)
{
    IpsaSmooth *smooth = g_new(IpsaSmooth, 1);
    *smooth = (IpsaSmooth){.sort = sort, .part = part, .weight = weight, .size = size};
    smooth->on = g_memdup2(on, size * sizeof *on);
    smooth->compiled =
        sort == IPSA_SMOOTH_TYPED ? ipsa_typed_work_new(ipsa_smooth_formula(smooth)) : NULL;
    smooth->at = g_new0(double, 3 * size);
    smooth->gradient = smooth->at + size;
    smooth->doubts = smooth->gradient + size;
    smooth->jacobian = g_array_new(FALSE, FALSE, sizeof(IpsaCoefficient));
    return smooth;
}

void ipsa_smooth_free(IpsaSmooth *smooth)
{
    g_clear_pointer(&smooth->compiled, ipsa_typed_work_free);
    g_array_unref(smooth->jacobian);
    g_free(smooth->at);
    g_free(smooth->on);
    g_free(smooth);
}

/* out += J(x − origin); `origin` may be NULL. */
static void add_product(const IpsaSmooth *smooth, const double *x, const double *origin,
                        double *out)
{
    for (size_t k = 0; k < smooth->jacobian->len; k++) {
        const IpsaCoefficient *entry = ipsa_coefficient(smooth->jacobian, k);
        out[entry->row] += entry->value * (x[entry->column] - (origin ? origin[entry->column] : 0));
    }
}

/* The first and second derivatives of a separable term. */
static void differentiate_entry(const IpsaSmooth *smooth, size_t i, double u, double slopes[2])
{
    if (smooth->sort == IPSA_SMOOTH_LOGISTIC) {
        const double label = ipsa_part_value(smooth->part, "b")->data[i];
        slopes[0] = -label / (1 + exp(label * u));
        slopes[1] = -label * slopes[0] / (1 + exp(-label * u));
    } else {
        slopes[0] = smooth->sort == IPSA_SMOOTH_ENTROPY ? log(u) + 1 : u > 0 ? -1 / u : NAN;
        slopes[1] = smooth->sort == IPSA_SMOOTH_ENTROPY ? 1 / u : 1 / (u * u);
    }
}

static void apply(const IpsaSmooth *smooth, const double *x, double *out)
{
    if (smooth->sort == IPSA_SMOOTH_TYPED) {
        ipsa_typed_apply(smooth->compiled, x, out);
    } else if (smooth->sort == IPSA_SMOOTH_ELLIPSOID) {
        ipsa_fill(smooth->size, 0, out);
        add_product(smooth, x, smooth->part->center, out);
    } else {
        for (size_t i = 0; i < smooth->size; i++) {
            double slopes[2];
            differentiate_entry(smooth, i, x[i], slopes);
            out[i] = slopes[0];
        }
    }
}

static void add_entry(IpsaSmooth *smooth, size_t row, size_t column, double value)
{
    const IpsaCoefficient entry = {(guint)row, (guint)column, value, 1, 0};
    if (value != 0)
        g_array_append_val(smooth->jacobian, entry);
}

/* Columns that are `period` apart are found by one product (Curtis, Powell and Reid, 1974), which
 * is right if the band is no wider. Returns whether it is. */
static gboolean find_columns(IpsaSmooth *smooth, size_t period, GCancellable *cancellable)
{
    const size_t size = smooth->size;
    const gboolean symmetric =
        smooth->part->boundary || smooth->part->kind->traits & IPSA_TRAIT_GRADIENT;
    g_autofree double *direction = g_new0(double, 2 * size);
    double *product = direction + size;
    g_array_set_size(smooth->jacobian, 0);
    for (size_t first = 0; first < period; first++) {
        if (g_cancellable_is_cancelled(cancellable))
            return FALSE;
        for (size_t i = 0; i < size; i++)
            direction[i] = i % period == first;
        ipsa_typed_derivative(smooth->compiled, direction, product);
        for (size_t i = 0; i < size; i++) {
            const size_t ahead = (first + period - i % period) % period;
            const size_t column =
                period == size ? first : i + ahead - (2 * ahead > period ? period : 0);
            if (column >= size || (symmetric && column < i))
                continue;
            add_entry(smooth, i, column, product[i]);
            if (symmetric && column > i)
                add_entry(smooth, column, i, product[i]);
        }
    }
    if (period == size)
        return TRUE;
    for (size_t i = 0; i < size; i++)
        direction[i] = ipsa_scatter_of(i);
    ipsa_typed_derivative(smooth->compiled, direction, product);
    g_autofree double *banded = g_new0(double, size);
    add_product(smooth, direction, NULL, banded);
    return !(ipsa_distance(size, product, banded) > band_tolerance * ipsa_norm(size, product));
}

static gboolean differentiate(IpsaSmooth *smooth, GCancellable *cancellable)
{
    const size_t size = smooth->size;
    g_array_set_size(smooth->jacobian, 0);
    if (smooth->sort == IPSA_SMOOTH_TYPED) {
        apply(smooth, smooth->at, smooth->gradient);
        for (size_t period = 1; size > LARGEST_BAND && period < LARGEST_BAND;
             period = 2 * period + 1) {
            if (find_columns(smooth, period, cancellable))
                return TRUE;
        }
        smooth->too_large = size > IPSA_LARGEST_DENSE;
        return !smooth->too_large && find_columns(smooth, size, cancellable);
    }
    const IpsaMatrix *q = ipsa_part_value(smooth->part, "Q");
    for (size_t i = 0; i < size; i++) {
        if (q) {
            const gboolean diagonal = q->layout == IPSA_LAYOUT_DIAGONAL;
            for (size_t j = diagonal ? i : 0; j < (diagonal ? i + 1 : size); j++)
                add_entry(smooth, i, j, ipsa_matrix_at(q, i, j) + ipsa_matrix_at(q, j, i));
        } else {
            double slopes[2];
            differentiate_entry(smooth, i, smooth->at[i], slopes);
            add_entry(smooth, i, i, slopes[1]);
        }
    }
    apply(smooth, smooth->at, smooth->gradient);
    return TRUE;
}

/* A formula's rounding shows as what the tangents at `at` and at a point close by do not explain of
 * its value there. Beside a root of x⁴, one tangent alone explains nothing. */
static void sample_doubts(IpsaSmooth *smooth, size_t sample)
{
    const size_t size = smooth->size;
    g_autofree double *near = g_new0(double, 5 * size);
    double *move = near + size;
    double *actual = move + size;
    double *rise = actual + size;
    double *other_rise = rise + size;
    for (size_t i = 0; i < size; i++) {
        near[i] = smooth->at[i] * (1 + jitter * ipsa_scatter_of(sample * size + i));
        move[i] = near[i] - smooth->at[i];
    }
    apply(smooth, near, actual);
    add_product(smooth, move, NULL, rise);
    if (smooth->compiled)
        ipsa_typed_derivative(smooth->compiled, move, other_rise);
    for (size_t i = 0; i < size; i++) {
        const double bend = smooth->compiled ? fabs(other_rise[i] - rise[i]) : 0;
        const double seen = fmax(fabs(actual[i] - smooth->gradient[i] - rise[i]) - bend,
                                 sum_rounding * fabs(smooth->gradient[i]));
        smooth->doubts[i] = seen > smooth->doubts[i] ? seen : smooth->doubts[i];
    }
}

static gboolean measure_doubts(IpsaSmooth *smooth)
{
    const size_t size = smooth->size;
    g_autofree double *roots = g_new0(double, size);
    ipsa_fill(size, 0, smooth->doubts);
    for (size_t k = 0; k < smooth->jacobian->len; k++) {
        const IpsaCoefficient *entry = ipsa_coefficient(smooth->jacobian, k);
        smooth->doubts[entry->row] += DBL_EPSILON * fabs(entry->value * smooth->at[entry->column]);
        if (entry->row == entry->column)
            roots[entry->row] = sqrt(fabs(entry->value));
    }
    for (size_t k = 0; k < smooth->jacobian->len; k++) {
        IpsaCoefficient *entry = &g_array_index(smooth->jacobian, IpsaCoefficient, k);
        entry->doubt =
            sum_rounding * fmax(fabs(entry->value), roots[entry->row] * roots[entry->column]);
    }
    for (size_t sample = 0; sample < DOUBT_SAMPLES; sample++)
        sample_doubts(smooth, sample);
    return ipsa_all_finite(size, smooth->doubts);
}

gboolean ipsa_smooth_expand(IpsaSmooth *smooth, const double *point, GCancellable *cancellable)
{
    for (size_t i = 0; i < smooth->size; i++)
        smooth->at[i] = point[smooth->on[i]];
    if (!differentiate(smooth, cancellable) || !ipsa_all_finite(smooth->size, smooth->gradient) ||
        !measure_doubts(smooth))
        return FALSE;
    if (smooth->sort == IPSA_SMOOTH_ELLIPSOID) {
        const double *center = smooth->part->center;
        smooth->value = -1;
        for (size_t i = 0; i < smooth->size; i++)
            smooth->value += smooth->gradient[i] * (smooth->at[i] - (center ? center[i] : 0)) / 2;
    } else if (smooth->part->role == IPSA_ROLE_SET) {
        smooth->value = ipsa_typed_value(smooth->compiled, smooth->at);
    }
    return isfinite(smooth->value);
}

gboolean ipsa_smooth_foresees(IpsaSmooth *smooth, const double *point)
{
    const size_t size = smooth->size;
    g_autofree double *x = g_new0(double, 3 * size);
    double *actual = x + size;
    double *rise = x + 2 * size;
    for (size_t i = 0; i < size; i++)
        x[i] = point[smooth->on[i]];
    apply(smooth, x, actual);
    add_product(smooth, x, smooth->at, rise);
    double surprise = 0;
    double allowed = 0;
    double slope = 0;
    for (size_t i = 0; i < size; i++) {
        const double move = x[i] - smooth->at[i];
        surprise += (actual[i] - smooth->gradient[i] - rise[i]) * move;
        allowed += rise[i] * move + doubt_margin * smooth->doubts[i] * fabs(move);
        slope += smooth->gradient[i] * move;
    }
    return ipsa_all_finite(size, actual) &&
           (ipsa_smooth_is_positive(smooth) || surprise <= fabs(allowed) / 2 + fabs(slope) / 4);
}

void ipsa_smooth_add_slope(const IpsaSmooth *smooth, double weight, const size_t *places,
                           IpsaLcp *model)
{
    const size_t size = smooth->size;
    g_autofree IpsaWide *at = g_new0(IpsaWide, 2 * size);
    IpsaWide *product = at + size;
    for (size_t i = 0; i < size; i++)
        at[i] = ipsa_wide_exact(smooth->at[i]);
    ipsa_add_products(smooth->jacobian, size, at, product,
                      smooth->jacobian->len > LONG_JACOBIAN ? IPSA_DOUBLE_DOUBLE : IPSA_FULL_WIDTH,
                      NULL);
    const IpsaWide factor = ipsa_wide_datum(weight, 0);
    for (size_t i = 0; i < size; i++)
        ipsa_wide_add_product(&ipsa_unknown(model, places[i])->offset, -1, &factor, &product[i]);
    for (size_t k = 0; k < smooth->jacobian->len; k++) {
        const IpsaCoefficient *entry = ipsa_coefficient(smooth->jacobian, k);
        ipsa_lcp_add_entry(model, places[entry->row], places[entry->column], entry->value, weight,
                           entry->doubt);
    }
}

void ipsa_smooth_add_damping(const IpsaSmooth *smooth, double fraction, const size_t *places,
                             IpsaLcp *model)
{
    g_autofree double *diagonal = g_new0(double, smooth->size);
    for (size_t k = 0; k < smooth->jacobian->len; k++) {
        const IpsaCoefficient *entry = ipsa_coefficient(smooth->jacobian, k);
        if (entry->row == entry->column)
            diagonal[entry->row] = fabs(entry->value);
    }
    const double length = fmax(1, ipsa_norm(smooth->size, smooth->at));
    for (size_t i = 0; i < smooth->size; i++) {
        const double weight =
            fraction * smooth->weight * (diagonal[i] + fabs(smooth->gradient[i]) / length);
        ipsa_lcp_add_entry(model, places[i], places[i], 1, weight, 0);
        ipsa_lcp_add_offset(model, places[i], -smooth->at[i], weight, 0);
    }
}
