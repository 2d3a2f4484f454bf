#include "plot/panel.h"

#include "plot/grids.h"
#include "plot/layers.h"
#include "plot/legend.h"
#include "plot/range.h"
#include "plot/ruler.h"

/* Lengths are in ems. */
#define EDGE 0.4
#define PADDED 0.3 /* blank at the top of a legend */
#define BAR_GAP 0.8
#define BAR_WIDTH 0.9

enum { ALL_ENTRIES = IPSA_ENTRIES_SUBJECTS | IPSA_ENTRIES_KEY };

struct IpsaPanel {
    const IpsaDrawingContext *context;
    const IpsaFigure *figure;
    const GPtrArray *shared;
    const IpsaLayer *heat;
    IpsaBox page;
    IpsaMargins margins; /* they only grow, so that the layout settles */
    IpsaFrame frame;
    IpsaRuler x, y, colour;
    IpsaText tag, title, note;
    IpsaLegend *inside, *outside; /* of the plot; either may be NULL */
    IpsaBox outside_box;
    IpsaOccupancy *occupancy;
};

void ipsa_frame_set_area(IpsaFrame *frame, const IpsaFigure *figure, IpsaBox area)
{
    const IpsaLimits limits = frame->area.width == 0 || figure->equal_scales
                                  ? ipsa_figure_fit(figure, area.width / area.height)
                                  : ipsa_frame_limits(frame);
    frame->area = area;
    frame->x = (IpsaScale){limits.x, figure->x.log, area.x, area.x + area.width};
    frame->y = (IpsaScale){limits.y, figure->y.log, area.y + area.height, area.y};
}

static double heading_height(const IpsaPanel *panel)
{
    const double height = fmax(panel->title.height, panel->tag.height);
    return height > 0 ? height + 0.2 * panel->context->em : 0;
}

static void measure(IpsaPanel *panel)
{
    const IpsaDrawingContext *context = panel->context;
    const IpsaFigure *figure = panel->figure;
    const IpsaBox page = panel->page;
    const double left = ipsa_context_snap(context, page.x + panel->margins.left);
    const double top = ipsa_context_snap(context, page.y + panel->margins.top);
    const double right = ipsa_context_snap(context, page.x + page.width - panel->margins.right);
    const double bottom = ipsa_context_snap(context, page.y + page.height - panel->margins.bottom);
    ipsa_frame_set_area(
        &panel->frame, figure,
        (IpsaBox){left, top, fmax(right - left, context->em), fmax(bottom - top, context->em)});
    ipsa_ruler_set(&panel->x, context, IPSA_SIDE_BOTTOM, &figure->x, panel->frame.x);
    ipsa_ruler_set(&panel->y, context, IPSA_SIDE_LEFT, &figure->y, panel->frame.y);
    if (panel->heat) {
        IpsaScale scale = panel->frame.y;
        scale.log = figure->colour.log;
        scale.range = ipsa_grid_range(&panel->heat->grid, scale.log);
        ipsa_ruler_set(&panel->colour, context, IPSA_SIDE_RIGHT, &figure->colour, scale);
    }
}

static IpsaMargins margins_needed(const IpsaPanel *panel)
{
    const double em = panel->context->em;
    const IpsaBox legend = panel->outside_box;
    const gboolean right = panel->figure->legend == IPSA_LEGEND_RIGHT;
    const double bar = panel->heat ? (BAR_GAP + BAR_WIDTH) * em + panel->colour.depth : 0;
    const double beside = bar + (right ? legend.width + EDGE * em : 0);
    /* A legend shares its line with a panel's letter, but not with a title. */
    const double over = right || !panel->outside ? 0 : legend.height - PADDED * em;
    const double above =
        panel->title.layout ? heading_height(panel) + over : fmax(heading_height(panel), over);
    return (IpsaMargins){
        EDGE * em + panel->y.depth,
        EDGE * em + fmax(beside, fmax(panel->x.overhang, 0.4 * em)),
        EDGE * em + fmax(above, 0.35 * em),
        EDGE * em + panel->x.depth + panel->note.height,
    };
}

static gboolean grow(double *margin, double needed)
{
    const gboolean short_of_room = needed > *margin + 1e-6;
    *margin = fmax(*margin, needed);
    return short_of_room;
}

/* Ticks depend on the margins and margins on the ticks; two rounds are nearly always enough. */
static void settle(IpsaPanel *panel)
{
    for (int round = 0; round < 4; round++) {
        const IpsaMargins needed = margins_needed(panel);
        IpsaMargins *margins = &panel->margins;
        if (!(grow(&margins->left, needed.left) | grow(&margins->right, needed.right) |
              grow(&margins->top, needed.top) | grow(&margins->bottom, needed.bottom)))
            break;
        measure(panel);
    }
}

static double legend_room(const IpsaPanel *panel)
{
    const double width = panel->page.width;
    return panel->figure->legend == IPSA_LEGEND_RIGHT
               ? 0.42 * width
               : width - 2 * EDGE * panel->context->em -
                     (panel->title.layout ? 0 : panel->tag.width);
}

/* Puts these entries outside the plot, in place of any that were there. */
static void set_outside(IpsaPanel *panel, unsigned entries)
{
    const double em = panel->context->em, height = panel->frame.area.height;
    const gboolean beside = panel->figure->legend == IPSA_LEGEND_RIGHT;
    ipsa_legend_free(panel->outside);
    panel->outside =
        ipsa_legend_new(panel->context, panel->figure, entries, panel->shared, legend_room(panel));
    if (panel->outside)
        panel->outside_box =
            ipsa_legend_arrange(panel->outside, legend_room(panel),
                                beside ? height + panel->margins.bottom - EDGE * em
                                       : 0.45 * (height + panel->outside_box.height),
                                !beside);
    settle(panel);
}

static void position_outside(IpsaPanel *panel)
{
    const IpsaBox page = panel->page, area = panel->frame.area;
    IpsaBox *box = &panel->outside_box;
    const double last = page.x + page.width - EDGE * panel->context->em - box->width;
    const gboolean beside = panel->figure->legend == IPSA_LEGEND_RIGHT;
    box->x = beside ? last : fmin(area.x + (area.width - box->width) / 2, last);
    box->y = beside ? area.y : area.y - box->height;
    if (!panel->inside && panel->outside)
        panel->frame.legend = *box;
}

static void survey_occupancy(IpsaPanel *panel)
{
    ipsa_occupancy_free(panel->occupancy);
    panel->occupancy = ipsa_occupancy_new(panel->figure, &panel->frame, 0.4 * panel->context->em);
}

/* May be called again after the margins have been widened. */
static void lay_out(IpsaPanel *panel)
{
    const IpsaLegendPlace place = panel->figure->legend;
    const gboolean stays_out =
        place == IPSA_LEGEND_ABOVE || place == IPSA_LEGEND_RIGHT ||
        (place == IPSA_LEGEND_AUTOMATIC && panel->context->look.legend_spot == IPSA_SPOT_OUTSIDE);
    settle(panel);
    if (panel->inside && !stays_out)
        survey_occupancy(panel);
    if (panel->inside &&
        (stays_out ||
         !ipsa_legend_place_inside(panel->inside, place, panel->occupancy, &panel->frame))) {
        g_clear_pointer(&panel->inside, ipsa_legend_free);
        panel->frame.legend_spot = IPSA_SPOT_OUTSIDE;
        set_outside(panel, ALL_ENTRIES);
    }
    position_outside(panel);
    for (guint i = 0; !panel->inside && i < panel->figure->layers->len; i++) {
        if (ipsa_figure_layer(panel->figure, i)->caption.text) {
            survey_occupancy(panel);
            break;
        }
    }
}

IpsaPanel *ipsa_panel_new(const IpsaDrawingContext *context, const IpsaFigure *figure, IpsaBox page,
                          const IpsaLabel *tag, const GPtrArray *shared)
{
    const double em = context->em, width = page.width - 2 * EDGE * em;
    IpsaPanel *panel = g_new0(IpsaPanel, 1);
    panel->context = context;
    panel->figure = figure;
    panel->shared = shared;
    panel->page = page;
    panel->tag = ipsa_text_new(context, tag, 1.05, INFINITY, 1);
    panel->title = ipsa_text_new(context, &figure->title, 1.05, width - 1.4 * panel->tag.width, 2);
    panel->note = ipsa_text_new(context, &figure->note, 0.82, width, 3);

    for (guint i = 0; i < figure->layers->len; i++)
        if (ipsa_figure_layer(figure, i)->kind == IPSA_LAYER_HEAT)
            panel->heat = ipsa_figure_layer(figure, i);
    /* The usual margins, which also keep a live plot from shifting as its labels change. */
    panel->margins = margins_needed(panel);
    panel->margins.left += (context->screen ? 4.6 : 2.5) * em;
    panel->margins.bottom += 1.5 * em;
    /* With its key in a line above the plot, a legend is small enough to find a clear place. */
    const gboolean split = figure->legend == IPSA_LEGEND_AUTOMATIC && !context->look.one_legend;
    panel->inside = ipsa_legend_new(context, figure, split ? IPSA_ENTRIES_SUBJECTS : ALL_ENTRIES,
                                    shared, legend_room(panel));
    measure(panel);
    if (split)
        set_outside(panel, IPSA_ENTRIES_KEY);
    lay_out(panel);
    return panel;
}

IpsaMargins ipsa_panel_margins(const IpsaPanel *panel)
{
    return panel->margins;
}

void ipsa_panel_widen_margins(IpsaPanel *panel, IpsaMargins margins)
{
    panel->margins = margins;
    measure(panel);
    lay_out(panel);
}

void ipsa_panel_free(IpsaPanel *panel)
{
    ipsa_ruler_clear(&panel->x);
    ipsa_ruler_clear(&panel->y);
    ipsa_ruler_clear(&panel->colour);
    ipsa_text_clear(&panel->tag);
    ipsa_text_clear(&panel->title);
    ipsa_text_clear(&panel->note);
    ipsa_legend_free(panel->inside);
    ipsa_legend_free(panel->outside);
    ipsa_occupancy_free(panel->occupancy);
    g_free(panel);
}

static void draw_words(const IpsaPanel *panel)
{
    const IpsaDrawingContext *context = panel->context;
    const IpsaBox page = ipsa_box_grown(panel->page, -EDGE * context->em), area = panel->frame.area;
    const double middle = area.x + area.width / 2, right = page.x + page.width;
    ipsa_context_ink(context, IPSA_TEXT_INK, 1);
    ipsa_text_draw(context, &panel->tag, page.x, page.y);
    ipsa_text_draw(context, &panel->title,
                   fmin(middle - panel->title.width / 2, right - panel->title.width), page.y);
    ipsa_context_ink(context, IPSA_MUTED_INK, 1);
    ipsa_text_draw(context, &panel->note,
                   fmin(middle - panel->note.width / 2, right - panel->note.width),
                   area.y + area.height + panel->x.depth + 0.15 * context->em);
}

IpsaFrame ipsa_panel_draw(IpsaPanel *panel)
{
    const IpsaDrawingContext *context = panel->context;
    const IpsaBox area = panel->frame.area;
    if (panel->heat) {
        const double left = ipsa_context_snap(context, area.x + area.width + BAR_GAP * context->em);
        const IpsaBox bar = {left, area.y, round(BAR_WIDTH * context->em), area.height};
        ipsa_colour_bar_draw(context, bar);
        ipsa_ruler_draw(&panel->colour, context, bar, panel->page);
    } else {
        if (!panel->figure->x.names)
            ipsa_ruler_draw_grid(&panel->x, context, area);
        ipsa_ruler_draw_grid(&panel->y, context, area);
    }
    ipsa_layers_draw(context, panel->figure, &panel->frame);
    ipsa_ruler_draw(&panel->x, context, area, panel->page);
    ipsa_ruler_draw(&panel->y, context, area, panel->page);
    if (panel->occupancy)
        ipsa_captions_draw(context, panel->figure, &panel->frame, panel->occupancy);
    if (panel->inside)
        ipsa_legend_draw(panel->inside, panel->frame.legend, TRUE, &panel->frame);
    if (panel->outside)
        ipsa_legend_draw(panel->outside, panel->outside_box, FALSE, &panel->frame);
    draw_words(panel);
    return panel->frame;
}

IpsaFigureTicks ipsa_panel_ticks(const IpsaPanel *panel)
{
    return (IpsaFigureTicks){panel->x.ticks, panel->y.ticks, panel->colour.ticks};
}
