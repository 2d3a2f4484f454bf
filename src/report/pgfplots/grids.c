#include "report/pgfplots/grids.h"

#include "base/number.h"
#include "plot/polyline.h"
#include "plot/range.h"

enum { LEVELS = 64 };

static IpsaPoint corner_of(const IpsaLayerWriter *writer, size_t column, size_t row)
{
    const IpsaGrid *grid = &writer->layer->grid;
    const IpsaBox area = writer->frame->area;
    const IpsaPoint low =
        ipsa_frame_to_pixel(writer->frame, (IpsaPoint){grid->extent.x.low, grid->extent.y.low});
    const IpsaPoint high =
        ipsa_frame_to_pixel(writer->frame, (IpsaPoint){grid->extent.x.high, grid->extent.y.high});
    const double x = low.x + (high.x - low.x) * (double)column / (double)grid->columns;
    const double y = low.y + (high.y - low.y) * (double)row / (double)grid->rows;
    return (IpsaPoint){CLAMP(x, area.x, area.x + area.width),
                       CLAMP(y, area.y, area.y + area.height)};
}

/* From 0, or −1 for a cell that is left empty. */
static long level_of(const IpsaLayerWriter *writer, const IpsaScale *heat, double value)
{
    if (isnan(value))
        return -1;
    if (writer->layer->kind == IPSA_LAYER_HEAT)
        return lround(fmax(ipsa_scale_to_pixel(heat, value), 0));
    return lround(value * 12) - 1;
}

static void append_cells(const IpsaLayerWriter *writer, long level, IpsaPoint from, IpsaPoint to)
{
    if (level < 0 || from.x == to.x || from.y == to.y)
        return;
    if (writer->layer->kind == IPSA_LAYER_HEAT) {
        g_string_append(writer->tex, "\\filldraw[line width=0.1pt, ");
        ipsa_pgfplots_append_colour(writer->tex,
                                    ipsa_heat_colour((double)level / LEVELS, writer->theme));
    } else {
        const double full = writer->layer->kind == IPSA_LAYER_SHADING ? 0.4 : 0.2;
        g_string_append_printf(writer->tex, "\\fill[opacity=%s, ",
                               ipsa_number(full * (double)(level + 1) / 12, 2).text);
        ipsa_pgfplots_append_colour(writer->tex,
                                    ipsa_ink_colour(writer->layer->pen.ink, writer->theme));
    }
    ipsa_pgfplots_append_between(writer, from, " rectangle ", to);
}

void ipsa_pgfplots_append_outline(const IpsaLayerWriter *writer)
{
    const IpsaGrid *grid = &writer->layer->grid;
    g_autoptr(GArray) edges = ipsa_polyline_new();
    for (size_t r = 0; r <= grid->rows; r++) {
        for (size_t c = 0; c <= grid->columns; c++) {
            const IpsaPoint up[] = {
                corner_of(writer, c, r), corner_of(writer, c, r + 1), {NAN, NAN}};
            const IpsaPoint across[] = {up[0], corner_of(writer, c + 1, r), up[2]};
            if (r < grid->rows &&
                ipsa_grid_is_positive(grid, c, r) != ipsa_grid_is_positive(grid, c - 1, r))
                g_array_append_vals(edges, up, 3);
            if (c < grid->columns &&
                ipsa_grid_is_positive(grid, c, r) != ipsa_grid_is_positive(grid, c, r - 1))
                g_array_append_vals(edges, across, 3);
        }
    }
    ipsa_pgfplots_append_plot(writer, writer->layer->pen, edges, TRUE, ", line cap=rect");
}

/* Equal neighbours, in a row and in equal rows, make one rectangle. */
void ipsa_pgfplots_append_grid(const IpsaLayerWriter *writer, gboolean log)
{
    const IpsaGrid *grid = &writer->layer->grid;
    const IpsaScale heat = {ipsa_grid_range(grid, log), log, 0, LEVELS};
    const size_t row_size = grid->columns * sizeof(double);
    for (size_t row = 0, end_row; row < grid->rows; row = end_row) {
        const double *values = grid->values + row * grid->columns;
        for (end_row = row + 1; end_row < grid->rows; end_row++)
            if (memcmp((const char *)values, (const char *)grid->values + end_row * row_size,
                       row_size) != 0)
                break;
        for (size_t column = 0, end; column < grid->columns; column = end) {
            const long level = level_of(writer, &heat, values[column]);
            for (end = column + 1; end < grid->columns; end++)
                if (level_of(writer, &heat, values[end]) != level)
                    break;
            append_cells(writer, level, corner_of(writer, column, row),
                         corner_of(writer, end, end_row));
        }
    }
}
