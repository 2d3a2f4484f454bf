#include "report/sweep-axis.h"

#include "plot/range.h"

/* Unevenly spaced cells are laid on a finer even grid. */
enum { FINE_CELLS = 500 };

static double value_along(const IpsaSweepAxis *axis, size_t index)
{
    return ipsa_along(axis->values[index], axis->logarithmic);
}

/* The outer edges of the cells, as positions along the axis. */
static IpsaInterval edges_of(const IpsaSweepAxis *axis)
{
    const double first = value_along(axis, 0), last = value_along(axis, axis->count - 1);
    if (axis->count == 1)
        return (IpsaInterval){first - fmax(fabs(first), 1) / 2, first + fmax(fabs(first), 1) / 2};
    const double start = first - (value_along(axis, 1) - first) / 2;
    const double end = last + (last - value_along(axis, axis->count - 2)) / 2;
    return (IpsaInterval){fmin(start, end), fmax(start, end)};
}

IpsaInterval ipsa_sweep_axis_extent(const IpsaSweepAxis *axis)
{
    const IpsaInterval edges = edges_of(axis);
    return (IpsaInterval){ipsa_from_along(edges.low, axis->logarithmic),
                          ipsa_from_along(edges.high, axis->logarithmic)};
}

gssize ipsa_sweep_axis_index_at(const IpsaSweepAxis *axis, double position)
{
    const IpsaInterval edges = edges_of(axis);
    if (!(position >= edges.low && position <= edges.high))
        return -1;
    size_t low = 0, high = axis->count - 1;
    const gboolean rising = axis->values[high] > axis->values[0];
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const double border = (value_along(axis, middle) + value_along(axis, middle + 1)) / 2;
        if ((position > border) == rising)
            low = middle + 1;
        else
            high = middle;
    }
    return (gssize)low;
}

size_t *ipsa_sweep_axis_even_cells(const IpsaSweepAxis *axis, size_t *count)
{
    *count = axis->count;
    for (size_t i = 2; i < axis->count; i++) {
        const double first = value_along(axis, 1) - value_along(axis, 0);
        if (fabs(value_along(axis, i) - value_along(axis, i - 1) - first) > 1e-3 * fabs(first))
            *count = MAX(FINE_CELLS, axis->count);
    }
    const IpsaInterval edges = edges_of(axis);
    size_t *indices = g_new0(size_t, *count);
    for (size_t i = 0; axis->count > 1 && i < *count; i++) {
        const double fraction = ((double)i + 0.5) / (double)*count;
        indices[i] = (size_t)MAX(
            ipsa_sweep_axis_index_at(axis, edges.low + fraction * (edges.high - edges.low)), 0);
    }
    return indices;
}
