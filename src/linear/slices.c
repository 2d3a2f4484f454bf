#include "linear/slices.h"

#include "base/memory.h"

enum {
    LANES = 4, /* rows that are added up side by side, so that no addition waits for the last */
    NARROWEST_PANEL = 6144, /* about the first cache */
    WIDEST_PANEL = G_MAXUINT16,
    AIMED_LENGTH = 10, /* of a row within a panel; shorter ones are mostly overhead */
    LEAST_LENGTH = 2,
    LEAST_ENTRIES = 1024,
    AHEAD = 256, /* the scattered reads of x keep the processor's prefetcher from running ahead */
};

/* Parts of rows within one panel, the longest first. Their entries are stored by turns as far as
 * the shortest goes, and then what is left of each. A lane that is not needed is the first one's
 * row, with no entries. */
typedef struct {
    int first_column;
    int rows[LANES];
    guint16 lengths[LANES];
} Slice;

struct IpsaSlices {
    size_t count;
    Slice *slices;
    guint16 *columns; /* within the panel */
    double data[];
};

/* The entries of each row that lie in one panel. */
typedef struct {
    const IpsaMatrix *matrix;
    int first_column;
    int *starts;
    int *lengths;
    size_t count; /* of the rows that have any */
    int *order;   /* those, the longest first */
} Panel;

static size_t panel_width(size_t rows, size_t cols, size_t entries)
{
    return CLAMP(AIMED_LENGTH * rows * cols / (entries + 1), NARROWEST_PANEL, WIDEST_PANEL);
}

gboolean ipsa_slices_pay(size_t rows, size_t cols, size_t entries)
{
    return entries >= LEAST_ENTRIES &&
           entries >= LEAST_LENGTH * rows * (cols / panel_width(rows, cols, entries) + 1);
}

/* Takes the `width` columns from first_column on, which follow those taken last. */
static void fill_panel(Panel *panel, size_t width)
{
    const IpsaMatrix *a = panel->matrix;
    g_autofree size_t *longer = g_new0(size_t, width + 2); /* by width − length */
    for (size_t i = 0; i < a->rows; i++) {
        int end = panel->starts[i] += panel->lengths[i];
        while (end < a->starts[i + 1] && a->columns[end] < panel->first_column + (int)width)
            end++;
        panel->lengths[i] = end - panel->starts[i];
        longer[width - (size_t)panel->lengths[i] + 1]++;
    }
    for (size_t k = 0; k < width; k++)
        longer[k + 1] += longer[k];
    panel->count = longer[width];
    for (size_t i = 0; i < a->rows; i++)
        panel->order[longer[width - (size_t)panel->lengths[i]]++] = (int)i;
}

static void copy_entry(IpsaSlices *slices, size_t to, const Panel *panel, int row, int position)
{
    const int from = panel->starts[row] + position;
    slices->data[to] = panel->matrix->data[from];
    slices->columns[to] = (guint16)(panel->matrix->columns[from] - panel->first_column);
}

/* Of the panel's rows from the `first` in its order. `stored` counts the entries. */
static void add_slice(IpsaSlices *slices, const Panel *panel, size_t first, size_t *stored)
{
    Slice *slice = &slices->slices[slices->count++];
    slice->first_column = panel->first_column;
    for (size_t lane = 0; lane < LANES; lane++) {
        const gboolean needed = first + lane < panel->count;
        slice->rows[lane] = panel->order[needed ? first + lane : first];
        slice->lengths[lane] = needed ? (guint16)panel->lengths[slice->rows[lane]] : 0;
    }
    const int shortest = slice->lengths[LANES - 1];
    for (int k = 0; k < shortest; k++)
        for (size_t lane = 0; lane < LANES; lane++)
            copy_entry(slices, (*stored)++, panel, slice->rows[lane], k);
    for (size_t lane = 0; lane < LANES; lane++)
        for (int k = shortest; k < slice->lengths[lane]; k++)
            copy_entry(slices, (*stored)++, panel, slice->rows[lane], k);
}

IpsaSlices *ipsa_slices_new(const IpsaMatrix *a)
{
    const size_t entries = ipsa_matrix_stored(a);
    const size_t width = panel_width(a->rows, a->cols, entries);
    const size_t most_slices = (a->cols / width + 1) * (a->rows / LANES + 1);
    const size_t bytes = sizeof(IpsaSlices) + most_slices * sizeof(Slice) +
                         entries * (sizeof(double) + sizeof(guint16));
    IpsaSlices *slices = ipsa_prefer_huge_pages(g_malloc(bytes), bytes);
    slices->count = 0;
    slices->slices = (Slice *)(slices->data + entries);
    slices->columns = (guint16 *)(slices->slices + most_slices);

    g_autofree int *starts = g_memdup2(a->starts, a->rows * sizeof(int));
    g_autofree int *lengths = g_new0(int, a->rows);
    g_autofree int *order = g_new0(int, a->rows);
    Panel panel = {a, 0, starts, lengths, .order = order};
    for (size_t stored = 0; stored < entries; panel.first_column += (int)width) {
        fill_panel(&panel, width);
        for (size_t first = 0; first < panel.count; first += LANES)
            add_slice(slices, &panel, first, &stored);
    }
    return slices;
}

void ipsa_slices_add_product(const IpsaSlices *slices, const double *x, double *out)
{
    const double *data = slices->data;
    const guint16 *columns = slices->columns;
    for (const Slice *slice = slices->slices; slice < slices->slices + slices->count; slice++) {
        const double *part = x + slice->first_column;
        const int shortest = slice->lengths[LANES - 1];
        double sums[LANES];
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] = out[slice->rows[lane]];
        for (int k = 0; k < shortest; k++, data += LANES, columns += LANES) {
            __builtin_prefetch(data + AHEAD);
#pragma GCC unroll 4
            for (size_t lane = 0; lane < LANES; lane++)
                sums[lane] += data[lane] * part[columns[lane]];
        }
#pragma GCC unroll 4
        for (size_t lane = LANES; lane-- > 0;)
            out[slice->rows[lane]] = sums[lane];
        for (size_t lane = 0; slice->lengths[lane] > shortest; lane++)
            for (int k = shortest; k < slice->lengths[lane]; k++)
                out[slice->rows[lane]] += *data++ * part[*columns++];
    }
}
