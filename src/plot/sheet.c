#include "plot/sheet.h"

#include "plot/legend.h"
#include "plot/mosaic.h"
#include "plot/panel.h"

#include <math.h>
#include <string.h>

/* A panel gives up so many ems to have a plot of the same size as one in another row or column. */
#define EVENING 4.0

/* What an empty place in the grid costs, beside the logarithm of the panels' width over height. */
#define EMPTY_COST 0.5

#define LEGEND_SHARE 0.3 /* of the page's height, at most */

enum { LETTERS = 26 };

static size_t rows_for(size_t count, size_t columns)
{
    return (count + columns - 1) / columns;
}

static size_t choose_columns(size_t count, double aspect)
{
    size_t best = 1;
    double least = INFINITY;
    for (size_t columns = 1; columns <= count; columns++) {
        const size_t rows = rows_for(count, columns);
        const double cost = fabs(log(aspect * (double)rows / (double)columns)) +
                            EMPTY_COST * (double)(rows * columns - count);
        if (cost <= least) {
            least = cost;
            best = columns;
        }
    }
    return best;
}

static IpsaBox part_of(IpsaBox room, size_t count, size_t columns, size_t index)
{
    const size_t row = index / columns;
    const double width = room.width / (double)columns;
    const double height = room.height / (double)rows_for(count, columns);
    return (IpsaBox){room.x + (double)(index % columns) * width, room.y + (double)row * height,
                     width, height};
}

/* Of two labels for one id the shorter is kept, since the other adds a remark to it. */
static void share_layer(GPtrArray *shared, IpsaLayer *layer)
{
    for (guint i = 0; i < shared->len; i++) {
        const IpsaLayer *known = shared->pdata[i];
        if (known->id != layer->id)
            continue;
        if (strlen(layer->label.text) < strlen(known->label.text))
            shared->pdata[i] = layer;
        return;
    }
    g_ptr_array_add(shared, layer);
}

/* The entries of the key that every panel has. */
static void share_key(GPtrArray *shared, const IpsaFigure *const *figures, size_t count)
{
    for (guint k = 0; k < figures[0]->layers->len; k++) {
        IpsaLayer *layer = figures[0]->layers->pdata[k];
        gboolean everywhere = layer->id < 0 && layer->label.text && !layer->hidden;
        for (size_t i = 1; everywhere && i < count; i++)
            everywhere = ipsa_layer_is_among(layer, figures[i]->layers);
        if (everywhere)
            g_ptr_array_add(shared, layer);
    }
}

static GPtrArray *shared_layers(const IpsaFigure *const *figures, size_t count)
{
    GPtrArray *shared = g_ptr_array_new();
    size_t sharers = 0;
    for (size_t i = 0; i < count; i++) {
        const IpsaLegendPlace place = figures[i]->legend;
        if (ipsa_figure_is_of_images(figures[i]) ||
            (place != IPSA_LEGEND_AUTOMATIC && place != IPSA_LEGEND_ABOVE))
            continue;
        gboolean names_some = FALSE;
        for (guint k = 0; k < figures[i]->layers->len; k++) {
            IpsaLayer *layer = figures[i]->layers->pdata[k];
            /* A line in the legend would not say which bars are whose. */
            if (layer->id >= 0 && layer->label.text && !layer->hidden &&
                layer->kind != IPSA_LAYER_BARS) {
                share_layer(shared, layer);
                names_some = TRUE;
            }
        }
        sharers += names_some ? 1 : 0;
    }
    if (sharers < 2)
        g_ptr_array_set_size(shared, 0);
    else if (sharers == count)
        share_key(shared, figures, count);
    return shared;
}

/* Returns the height that it takes from the top of the page. */
static double draw_shared_legend(IpsaSheet *sheet, const IpsaDrawingContext *context, IpsaBox page)
{
    const IpsaFigure all = {.layers = sheet->shared};
    g_autoptr(IpsaLegend) legend =
        ipsa_legend_new(context, &all, IPSA_ENTRIES_SUBJECTS | IPSA_ENTRIES_KEY, NULL, page.width);
    if (!legend)
        return 0;
    IpsaBox box = ipsa_legend_arrange(legend, page.width, LEGEND_SHARE * page.height, TRUE);
    box.x = (page.width - box.width) / 2;
    sheet->legend.legend = box;
    ipsa_legend_draw(legend, box, FALSE, &sheet->legend);
    return fmin(box.height - 0.4 * context->em, page.height / 2);
}

static double widest(double so_far, double own, double other, gboolean in_line, double slack)
{
    return in_line || other - own <= slack ? fmax(so_far, other) : so_far;
}

/* Gives the panels of a row the same top and foot, and those of a column the same sides. */
static void align(const GPtrArray *panels, size_t columns, double slack)
{
    g_autofree IpsaMargins *before = g_new(IpsaMargins, panels->len);
    for (guint i = 0; i < panels->len; i++)
        before[i] = ipsa_panel_margins(panels->pdata[i]);
    for (guint i = 0; i < panels->len; i++) {
        const IpsaMargins own = before[i];
        IpsaMargins even = own;
        for (guint k = 0; k < panels->len; k++) {
            const gboolean row = i / columns == k / columns, column = i % columns == k % columns;
            even = (IpsaMargins){widest(even.left, own.left, before[k].left, column, slack),
                                 widest(even.right, own.right, before[k].right, column, slack),
                                 widest(even.top, own.top, before[k].top, row, slack),
                                 widest(even.bottom, own.bottom, before[k].bottom, row, slack)};
        }
        ipsa_panel_widen_margins(panels->pdata[i], even);
    }
}

IpsaSheet *ipsa_sheet_paint(const IpsaFigure *const *figures, size_t count, cairo_t *cr,
                            double width, double height, const IpsaLook *look)
{
    const IpsaBox page = {0, 0, fmax(width, 8), fmax(height, 8)};
    const size_t columns = choose_columns(count, page.width / page.height);
    g_auto(IpsaDrawingContext) context =
        ipsa_context_open_page(cr, look, page, part_of(page, count, columns, 0));
    IpsaSheet *sheet = g_new0(IpsaSheet, 1);
    sheet->count = count;
    sheet->font_size = context.em;
    sheet->panels = g_new0(IpsaSheetPanel, count);
    sheet->shared = shared_layers(figures, count);
    const double top = draw_shared_legend(sheet, &context, page);
    const IpsaBox room = {0, top, page.width, page.height - top};

    g_autoptr(GPtrArray) panels = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_panel_free);
    for (size_t i = 0; i < count; i++) {
        IpsaSheetPanel *place = &sheet->panels[i];
        place->part = part_of(room, count, columns, i);
        if (count > LETTERS)
            g_snprintf(place->tag, sizeof place->tag, "(%zu)", i + 1);
        else if (count > 1)
            g_snprintf(place->tag, sizeof place->tag, "(%c)", (char)('a' + i));
        const IpsaLabel tag = {count > 1 ? place->tag : NULL, FALSE};
        if (ipsa_figure_is_of_images(figures[i]))
            place->frame = ipsa_mosaic_draw(&context, figures[i], place->part, &tag);
        else
            g_ptr_array_add(panels,
                            ipsa_panel_new(&context, figures[i], place->part, &tag, sheet->shared));
    }
    /* The first round may push a legend out of its plot. */
    for (int round = 0; panels->len > 1 && round < 2; round++)
        align(panels, columns, EVENING * context.em);
    for (size_t i = 0, drawn = 0; i < count; i++) {
        if (ipsa_figure_is_of_images(figures[i]))
            continue;
        IpsaPanel *panel = panels->pdata[drawn++];
        sheet->panels[i].frame = ipsa_panel_draw(panel);
        sheet->panels[i].ticks = ipsa_panel_ticks(panel);
    }
    return sheet;
}

void ipsa_sheet_free(IpsaSheet *sheet)
{
    g_ptr_array_unref(sheet->shared);
    g_free(sheet->panels);
    g_free(sheet);
}
