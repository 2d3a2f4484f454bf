#include "plot/ruler.h"

#include <math.h>

/* Lengths are in ems. */
#define LABEL_SCALE 0.92
#define MAJOR_TICK 0.36
#define MINOR_TICK 0.2
#define LABEL_GAP 0.58
#define TITLE_GAP 0.3
#define NAME_WIDTH 3.5 /* a name is not wrapped to less */

enum { NAME_LINES = 2 };

static void clear_labels(IpsaRuler *ruler)
{
    for (size_t i = 0; i < ruler->ticks.count; i++)
        ipsa_text_clear(&ruler->labels[i]);
}

void ipsa_ruler_clear(IpsaRuler *ruler)
{
    clear_labels(ruler);
    ipsa_text_clear(&ruler->title);
}

static double tick_position(const IpsaRuler *ruler, size_t index)
{
    return ipsa_scale_to_pixel(&ruler->scale, ruler->ticks.major[index].value);
}

/* The space between two labels, along the axis. */
static double clearance(const IpsaRuler *ruler, size_t first, size_t second)
{
    const IpsaText *a = &ruler->labels[first], *b = &ruler->labels[second];
    const double sizes = ruler->side == IPSA_SIDE_BOTTOM ? a->width + b->width : a->size + b->size;
    return fabs(tick_position(ruler, second) - tick_position(ruler, first)) - sizes / 2;
}

static gboolean try_ticks(IpsaRuler *ruler, const IpsaDrawingContext *context, const IpsaAxis *axis,
                          size_t most)
{
    clear_labels(ruler);
    ipsa_ticks_choose(&ruler->ticks, ruler->scale.range, axis, most);
    /* A long name wraps, so that its neighbours are not left out. */
    const double room = axis->names && ruler->ticks.count > 1
                            ? fmax(tick_position(ruler, 1) - tick_position(ruler, 0) - context->em,
                                   NAME_WIDTH * context->em)
                            : INFINITY;
    gboolean roomy = TRUE;
    for (size_t i = 0; i < ruler->ticks.count; i++) {
        const IpsaLabel label = ipsa_tick_label(&ruler->ticks.major[i]);
        ruler->labels[i] = ipsa_text_new(context, &label, LABEL_SCALE, room, NAME_LINES);
        roomy &= i == 0 || clearance(ruler, i - 1, i) >= 0.7 * context->em;
    }
    return roomy;
}

static void set_title(IpsaRuler *ruler, const IpsaDrawingContext *context, const IpsaAxis *axis,
                      double room)
{
    ipsa_text_clear(&ruler->title);
    if (!*ruler->ticks.origin) {
        ruler->title = ipsa_text_new(context, &axis->label, 1, room, 2);
        return;
    }
    g_autofree char *own = ipsa_label_mathematics(&axis->label);
    g_autofree char *remark = ipsa_origin_remark(axis, ruler->ticks.origin);
    g_autofree char *title = g_strconcat(own, remark, NULL);
    /* An ellipsis would take the origin, without which the labels are wrong. */
    ruler->title = ipsa_text_new(context, &(IpsaLabel){title, TRUE}, 1, room, G_MAXINT16);
}

void ipsa_ruler_set(IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaSide side,
                    const IpsaAxis *axis, IpsaScale scale)
{
    const double em = context->em, length = fabs(scale.end - scale.start);
    const gboolean flat = side == IPSA_SIDE_BOTTOM;
    ruler->side = side;
    ruler->scale = scale;
    size_t most =
        axis->names ? IPSA_MAX_TICKS : (size_t)CLAMP(length / ((flat ? 3.6 : 2.4) * em) + 1, 2, 10);
    while (!try_ticks(ruler, context, axis, most) && most > 2)
        most = MAX(MIN(most, ruler->ticks.count), 3) - 1;

    double thickest = 0;
    ruler->overhang = 0;
    for (size_t i = 0; i < ruler->ticks.count; i++) {
        thickest = fmax(thickest, flat ? ruler->labels[i].height : ruler->labels[i].width);
        ruler->overhang = tick_position(ruler, i) + ruler->labels[i].width / 2 - scale.end;
    }
    set_title(ruler, context, axis, length + em);
    ruler->label_depth = LABEL_GAP * em + thickest;
    ruler->depth = ruler->label_depth;
    if (ruler->title.layout)
        ruler->depth += (flat ? 0.3 : 1) * TITLE_GAP * em + ruler->title.height;
}

void ipsa_ruler_draw_grid(const IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area)
{
    const gboolean flat = ruler->side == IPSA_SIDE_BOTTOM;
    for (size_t i = 0; i < ruler->ticks.count; i++) {
        const double at = ipsa_context_snap(context, tick_position(ruler, i));
        cairo_move_to(context->cr, flat ? at : area.x, flat ? area.y : at);
        cairo_rel_line_to(context->cr, flat ? 0 : area.width, flat ? area.height : 0);
    }
    ipsa_context_hairline(context);
    ipsa_context_tint(context, IPSA_TEXT_INK, 0.1);
    cairo_stroke(context->cr);
}

static void trace_tick(const IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area,
                       double value, double length)
{
    const double at = ipsa_context_snap(context, ipsa_scale_to_pixel(&ruler->scale, value));
    if (ruler->side == IPSA_SIDE_BOTTOM) {
        cairo_move_to(context->cr, at, area.y + area.height);
        cairo_rel_line_to(context->cr, 0, length);
    } else {
        const gboolean left = ruler->side == IPSA_SIDE_LEFT;
        cairo_move_to(context->cr, left ? area.x : area.x + area.width, at);
        cairo_rel_line_to(context->cr, left ? -length : length, 0);
    }
}

static void draw_title(const IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area)
{
    const IpsaText *title = &ruler->title;
    if (ruler->side == IPSA_SIDE_BOTTOM) {
        ipsa_text_draw(context, title, area.x + (area.width - title->width) / 2,
                       area.y + area.height + ruler->depth - title->height);
        return;
    }
    const double x = ruler->side == IPSA_SIDE_LEFT
                         ? area.x - ruler->depth
                         : area.x + area.width + ruler->depth - title->height;
    cairo_save(context->cr);
    cairo_translate(context->cr, context->screen ? round(x) : x, area.y + area.height / 2);
    cairo_rotate(context->cr, -G_PI / 2);
    ipsa_text_draw(context, title, -title->width / 2, 0);
    cairo_restore(context->cr);
}

static IpsaPoint label_corner(const IpsaRuler *ruler, size_t index, IpsaBox area, double gap)
{
    const IpsaText *label = &ruler->labels[index];
    const double at = tick_position(ruler, index);
    if (ruler->side == IPSA_SIDE_BOTTOM)
        return (IpsaPoint){at - label->width / 2, area.y + area.height + 0.9 * gap};
    return (IpsaPoint){ruler->side == IPSA_SIDE_LEFT ? area.x - gap - label->width
                                                     : area.x + area.width + gap,
                       at - label->height / 2};
}

void ipsa_ruler_draw(IpsaRuler *ruler, const IpsaDrawingContext *context, IpsaBox area,
                     IpsaBox page)
{
    const double em = context->em;
    const gboolean dark = context->look.theme == IPSA_THEME_DARK;
    ipsa_context_hairline(context);
    ipsa_context_tint(context, IPSA_TEXT_INK, context->screen || dark ? 0.6 : 1);
    cairo_rectangle(context->cr, area.x, area.y, area.width, area.height);
    for (size_t i = 0; i < ruler->ticks.count; i++)
        trace_tick(ruler, context, area, ruler->ticks.major[i].value, MAJOR_TICK * em);
    cairo_stroke(context->cr);
    for (size_t i = 0; i < ruler->ticks.minor_count; i++)
        trace_tick(ruler, context, area, ruler->ticks.minor[i], MINOR_TICK * em);
    if (!context->screen)
        cairo_set_line_width(context->cr, 0.7 * cairo_get_line_width(context->cr));
    cairo_stroke(context->cr);

    ipsa_context_ink(context, IPSA_TEXT_INK, 1);
    for (size_t i = 0, drawn = G_MAXSIZE; i < ruler->ticks.count; i++) {
        const IpsaPoint at = label_corner(ruler, i, area, LABEL_GAP * em);
        IpsaTick *tick = &ruler->ticks.major[i];
        tick->crowded_out = at.x < page.x || at.x + ruler->labels[i].width > page.x + page.width ||
                            (drawn < i && clearance(ruler, drawn, i) < 0.2 * em);
        if (tick->crowded_out)
            continue;
        ipsa_text_draw(context, &ruler->labels[i], at.x, at.y);
        drawn = i;
    }
    draw_title(ruler, context, area);
}
