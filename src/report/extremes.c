#include "report/extremes.h"

#include "base/number.h"
#include "plot/range.h"
#include "plot/ticks.h"
#include "report/run-names.h"

#include <float.h>

#define BELOW_ACCURACY 1e-3 /* enough of the grey band to hold its caption */
#define HEADROOM 0.05       /* as a fraction of the height of the other curves */

/* Of the width: a curve that leaves within this is hard to tell from the axis. */
#define EARLY 0.05

static gboolean is_curve(const IpsaLayer *layer)
{
    return layer->kind == IPSA_LAYER_CURVE && layer->id >= 0 && !layer->hidden &&
           layer->points->len > 0;
}

void ipsa_set_error_floor(IpsaFigure *figure, double accuracy)
{
    double highest = 0, highest_low = 0;
    for (guint i = 0; !(accuracy > 0) && i < figure->layers->len; i++) {
        const IpsaLayer *layer = ipsa_figure_layer(figure, i);
        double low = INFINITY;
        for (guint k = 0; is_curve(layer) && layer->fitted && k < layer->points->len; k++) {
            const double value = ipsa_layer_points(layer)[k].y;
            highest = ipsa_can_show(value, TRUE) ? MAX(highest, value) : highest;
            low = ipsa_can_show(value, TRUE) ? MIN(low, value) : low;
        }
        highest_low = isfinite(low) ? MAX(highest_low, low) : highest_low;
    }
    figure->floor = accuracy > 0
                        ? BELOW_ACCURACY * accuracy
                        : fmin(DBL_EPSILON * DBL_EPSILON * highest, BELOW_ACCURACY * highest_low);
}

IpsaLayer *ipsa_add_unseen_layer(IpsaFigure *figure)
{
    return ipsa_figure_add(figure, IPSA_LAYER_MARKS, (IpsaPen){.marker = IPSA_MARKER_NONE});
}

void ipsa_note_off_the_scale(IpsaFigure *figure, double ceiling)
{
    g_autofree char *number = ipsa_number_mathematics(ceiling, 1);
    g_autofree char *note = g_strdup_printf("Values beyond %s are off the scale.", number);
    ipsa_figure_add_note(figure, note);
}

/* Where the line first passes the `ceiling`, or else its last point that can be drawn. Returns how
 * many points come before that, or 0 if there is no such place. */
static size_t find_exit(const IpsaFigure *figure, const IpsaLayer *curve, double ceiling,
                        IpsaPoint *exit)
{
    const gboolean log = figure->y.log;
    size_t before = 0;
    for (guint i = 0; i < curve->points->len; i++) {
        const IpsaPoint point = ipsa_layer_points(curve)[i];
        if (!ipsa_can_show(point.y, log) || !ipsa_can_show(point.x, figure->x.log))
            continue;
        if (point.y <= ceiling) {
            *exit = point;
            before = i + 1;
            continue;
        }
        const IpsaPoint from = before > 0 ? *exit : point;
        const double rise = ipsa_along(point.y, log) - ipsa_along(from.y, log);
        const double fraction =
            before > 0 ? (ipsa_along(ceiling, log) - ipsa_along(from.y, log)) / rise : 0;
        *exit = (IpsaPoint){
            ipsa_fraction_along((IpsaInterval){from.x, point.x}, fraction, figure->x.log), ceiling};
        return i + 1;
    }
    return before;
}

static void note_divergence(IpsaFigure *figure, const IpsaSnapshot *snapshot,
                            const IpsaLayer *first, size_t count)
{
    g_autofree char *name = ipsa_run_mathematics(snapshot->experiment, (size_t)first->id);
    g_autofree char *sentence =
        count > 1
            ? g_strdup_printf("%zu runs diverged early.", count)
            : g_strdup_printf("“%s” diverged at n = %s.", name,
                              ipsa_number_grouped(snapshot->results[first->id].steps + 1).text);
    ipsa_figure_add_note(figure, sentence);
}

void ipsa_mark_escapes(IpsaFigure *figure, const IpsaSnapshot *snapshot)
{
    const IpsaLimits seen = ipsa_figure_fit(figure, 1);
    const double ceiling = isnan(figure->limits.y.high)
                               ? ipsa_fraction_along(seen.y, 1 + HEADROOM, figure->y.log)
                               : seen.y.high;
    const IpsaLayer *first_early = NULL;
    size_t early = 0;
    for (guint i = 0, count = figure->layers->len; i < count; i++) {
        const IpsaLayer *curve = ipsa_figure_layer(figure, i);
        IpsaPoint exit = {0};
        const size_t before =
            is_curve(curve) && !curve->fitted ? find_exit(figure, curve, ceiling, &exit) : 0;
        const gboolean diverged =
            before > 0 && snapshot->results[curve->id].status == IPSA_STATUS_DIVERGED;
        if (before == 0 || (exit.y < ceiling && !diverged))
            continue;
        const IpsaPen pen = {.ink = curve->pen.ink, .marker = IPSA_MARKER_TRIANGLE, .weight = 1.5};
        IpsaLayer *mark = ipsa_figure_add(figure, IPSA_LAYER_MARKS, pen);
        ipsa_layer_add_point(mark, exit.x, exit.y);
        mark->shown = curve->shown >= before;
        if (diverged && exit.x < ipsa_fraction_along(seen.x, EARLY, figure->x.log) && early++ == 0)
            first_early = curve;
    }
    if (first_early)
        note_divergence(figure, snapshot, first_early, early);
}
