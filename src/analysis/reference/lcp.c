#include "analysis/reference/lcp.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"

/* Summands cancel if their sum is below this fraction of their magnitudes. */
static const double cancellation = 4 * DBL_EPSILON;

/* Makes room for `count` more elements at once. */
static GArray *reserve(GArray *array, size_t count)
{
    const guint length = array->len;
    g_array_set_size(array, length + (guint)count);
    ipsa_prefer_huge_pages(array->data, (size_t)array->len * g_array_get_element_size(array));
    return g_array_set_size(array, length);
}

static GArray *append(GArray *array, const GArray *from, size_t first)
{
    const size_t count = from->len - first;
    const size_t skipped = first * g_array_get_element_size(array);
    return count == 0
               ? array
               : g_array_append_vals(reserve(array, count), from->data + skipped, (guint)count);
}

static GArray *unknowns_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(IpsaUnknown));
}

static GArray *coefficients_new(size_t room)
{
    return reserve(g_array_new(FALSE, FALSE, sizeof(IpsaCoefficient)), room);
}

IpsaLcp *ipsa_lcp_new(size_t size)
{
    IpsaLcp *model = g_new0(IpsaLcp, 1);
    model->unknowns = reserve(unknowns_new(), size);
    model->coefficients = coefficients_new(0);
    for (size_t i = 0; i < size; i++)
        ipsa_lcp_add_unknown(model, -INFINITY, INFINITY);
    return model;
}

IpsaLcp *ipsa_lcp_copy(const IpsaLcp *model)
{
    IpsaLcp *copy = g_memdup2(model, sizeof *model);
    copy->unknowns = append(unknowns_new(), model->unknowns, 0);
    copy->coefficients = append(coefficients_new(0), model->coefficients, 0);
    return copy;
}

void ipsa_lcp_free(IpsaLcp *model)
{
    g_array_unref(model->unknowns);
    g_array_unref(model->coefficients);
    g_free(model);
}

IpsaWide ipsa_coefficient_wide(const IpsaCoefficient *coefficient)
{
    const IpsaWide value = ipsa_wide_datum(coefficient->value, coefficient->doubt);
    if (coefficient->weight == 1)
        return value;
    const IpsaWide weight = ipsa_wide_datum(coefficient->weight, 0);
    return ipsa_wide_product(&value, &weight);
}

size_t ipsa_lcp_add_unknown(IpsaLcp *model, double lower, double upper)
{
    const IpsaUnknown unknown = {.lower = ipsa_wide_datum(lower, 0),
                                 .upper = ipsa_wide_datum(upper, 0),
                                 .fixed = lower == upper};
    g_array_append_val(model->unknowns, unknown);
    return ipsa_lcp_size(model) - 1;
}

size_t ipsa_lcp_add_row(IpsaLcp *model, double lower, double upper, double b, double weight)
{
    const size_t row = ipsa_lcp_add_unknown(model, lower, upper);
    ipsa_unknown(model, row)->multiplier = TRUE;
    ipsa_lcp_add_offset(model, row, b, weight, 0);
    return row;
}

void ipsa_lcp_add_entry(IpsaLcp *model, size_t row, size_t column, double value, double weight,
                        double doubt)
{
    const IpsaCoefficient coefficient = {(guint)row, (guint)column, value, weight, doubt};
    model->overflow |= !isfinite(value * weight + doubt);
    if (value != 0 && weight != 0)
        g_array_append_val(model->coefficients, coefficient);
}

void ipsa_lcp_add_to_row(IpsaLcp *model, size_t row, size_t column, double value, double weight,
                         double doubt)
{
    ipsa_lcp_add_entry(model, column, row, value, weight, doubt);
    ipsa_lcp_add_entry(model, row, column, -value, weight, doubt);
}

void ipsa_lcp_add_offset(IpsaLcp *model, size_t index, double value, double weight, double doubt)
{
    model->overflow |= !isfinite(value * weight + doubt);
    if (value == 0 && doubt == 0)
        return;
    const IpsaWide term = ipsa_coefficient_wide(&(IpsaCoefficient){0, 0, value, weight, doubt});
    ipsa_wide_add(&ipsa_unknown(model, index)->offset, 1, &term);
}

void ipsa_lcp_narrow(IpsaLcp *model, size_t index, const IpsaWide *lower, const IpsaWide *upper,
                     IpsaZeroTest *test)
{
    IpsaUnknown *unknown = ipsa_unknown(model, index);
    if (lower && ipsa_wide_compare(lower, &unknown->lower, test) > 0)
        unknown->lower = *lower;
    if (upper && ipsa_wide_compare(upper, &unknown->upper, test) < 0)
        unknown->upper = *upper;
    const int order = ipsa_wide_compare(&unknown->lower, &unknown->upper, test);
    unknown->fixed = order >= 0;
    model->empty |= order > 0;
}

size_t ipsa_lcp_append(IpsaLcp *model, const IpsaLcp *piece, size_t shared, IpsaZeroTest *test)
{
    const size_t shift = ipsa_lcp_size(model) - shared;
    for (size_t i = 0; i < shared; i++) {
        const IpsaUnknown *unknown = ipsa_unknown(piece, i);
        if (isfinite(unknown->lower.value) || isfinite(unknown->upper.value))
            ipsa_lcp_narrow(model, i, &unknown->lower, &unknown->upper, test);
        ipsa_wide_add(&ipsa_unknown(model, i)->offset, 1, &unknown->offset);
    }
    append(model->unknowns, piece->unknowns, shared);
    reserve(model->coefficients, piece->coefficients->len);
    for (size_t k = 0; k < piece->coefficients->len; k++) {
        IpsaCoefficient coefficient = *ipsa_coefficient(piece->coefficients, k);
        coefficient.row += coefficient.row < shared ? 0 : (guint)shift;
        coefficient.column += coefficient.column < shared ? 0 : (guint)shift;
        g_array_append_val(model->coefficients, coefficient);
    }
    model->empty |= piece->empty;
    model->overflow |= piece->overflow;
    return shift;
}

/* The coefficients of the matrix, or of its transpose, sorted by row. */
static GArray *sorted_by_row(const GArray *coefficients, size_t size, gboolean transposed)
{
    g_autofree guint *next = g_new0(guint, size + 1);
    for (size_t k = 0; k < coefficients->len; k++) {
        const IpsaCoefficient *coefficient = ipsa_coefficient(coefficients, k);
        next[(transposed ? coefficient->column : coefficient->row) + 1]++;
    }
    for (size_t i = 0; i < size; i++)
        next[i + 1] += next[i];
    GArray *sorted = g_array_set_size(coefficients_new(coefficients->len), coefficients->len);
    for (size_t k = 0; k < coefficients->len; k++) {
        IpsaCoefficient coefficient = *ipsa_coefficient(coefficients, k);
        if (transposed) {
            coefficient.row = coefficient.column;
            coefficient.column = ipsa_coefficient(coefficients, k)->row;
        }
        g_array_index(sorted, IpsaCoefficient, next[coefficient.row]++) = coefficient;
    }
    return sorted;
}

GArray *ipsa_coefficients_by_row(const GArray *coefficients, size_t size)
{
    return sorted_by_row(coefficients, size, FALSE);
}

static guint64 place_of(const GArray *coefficients, size_t k)
{
    if (k == coefficients->len)
        return G_MAXUINT64;
    const IpsaCoefficient *coefficient = ipsa_coefficient(coefficients, k);
    return (guint64)coefficient->row << 32 | coefficient->column;
}

/* Copies the summands at `place` to `out`, and returns their sum. */
static double take_entry(const GArray *coefficients, size_t *k, guint64 place, GArray *out,
                         double *magnitude)
{
    double sum = 0;
    for (; place_of(coefficients, *k) == place; ++*k) {
        const IpsaCoefficient *coefficient = ipsa_coefficient(coefficients, *k);
        sum += coefficient->weight * coefficient->value;
        *magnitude += fabs(coefficient->weight * coefficient->value);
        g_array_append_vals(out, coefficient, 1);
    }
    return sum;
}

GArray *ipsa_lcp_symmetric_part(const IpsaLcp *model, gboolean *symmetric)
{
    const size_t size = ipsa_lcp_size(model);
    g_autoptr(GArray) block = coefficients_new(model->coefficients->len);
    for (size_t k = 0; k < model->coefficients->len; k++) {
        const IpsaCoefficient *coefficient = ipsa_coefficient(model->coefficients, k);
        const IpsaUnknown *row = ipsa_unknown(model, coefficient->row);
        const IpsaUnknown *column = ipsa_unknown(model, coefficient->column);
        if (row->multiplier == column->multiplier && !row->fixed && !column->fixed)
            g_array_append_vals(block, coefficient, 1);
    }
    g_autoptr(GArray) by_row = ipsa_coefficients_by_row(block, size);
    g_autoptr(GArray) mirror = sorted_by_row(by_row, size, TRUE);
    g_autoptr(GArray) matrix = sorted_by_row(mirror, size, TRUE);

    GArray *sum = coefficients_new(2 * (size_t)block->len);
    *symmetric = TRUE;
    for (size_t i = 0, j = 0; i < matrix->len || j < mirror->len;) {
        const guint64 place = MIN(place_of(matrix, i), place_of(mirror, j));
        const guint before = sum->len;
        double magnitude = 0;
        const double entry = take_entry(matrix, &i, place, sum, &magnitude);
        const double opposite = take_entry(mirror, &j, place, sum, &magnitude);
        *symmetric &= fabs(entry - opposite) <= cancellation * magnitude;
        if (fabs(entry + opposite) <= cancellation * magnitude)
            g_array_set_size(sum, before);
    }
    return sum;
}
