#include "report/overlaps.h"

#include "plot/range.h"
#include "report/run-names.h"

#include <float.h>

/* Curves coincide if they are nowhere further apart than this fraction of the plot's height, which
 * is less than the width of a line; nor, on a log axis, than this many decades, which is 5%. */
#define NEAR 0.002
#define NEAR_DECADES 0.02

#define START 0.05 /* of the width: curves that differ only here still look like one */

enum { MOST_NAMED = 4 };

typedef struct {
    gboolean log;
    double least; /* anything lower cannot be drawn, or means nothing */
    double near;
    double end_of_start;
} Closeness;

typedef enum { APART, ALIKE_AFTER_START, ALIKE } Likeness;

static double height_of(const Closeness *closeness, double value)
{
    return ipsa_along(value < closeness->least ? closeness->least : value, closeness->log);
}

/* Long curves are thinned differently, so they are compared where both have a point. */
static Likeness likeness_of(const Closeness *closeness, const IpsaLayer *first,
                            const IpsaLayer *second)
{
    const IpsaPoint *a = ipsa_layer_points(first), *b = ipsa_layer_points(second);
    const guint a_count = first->points->len, b_count = second->points->len;
    if (a[a_count - 1].x != b[b_count - 1].x)
        return APART;
    guint shared = 0;
    Likeness likeness = ALIKE;
    for (guint i = a_count, k = b_count - 1; i-- > 0;) {
        while (k > 0 && b[k].x > a[i].x)
            k--;
        if (a[i].x != b[k].x)
            continue;
        if (fabs(height_of(closeness, a[i].y) - height_of(closeness, b[k].y)) <= closeness->near)
            shared++;
        else if (a[i].x < closeness->end_of_start)
            likeness = ALIKE_AFTER_START;
        else
            return APART;
    }
    return 2 * shared > MAX(a_count, b_count) ? likeness : APART;
}

static void note_group(IpsaFigure *figure, const IpsaExperiment *experiment, const GPtrArray *group,
                       Likeness likeness)
{
    const guint named = group->len > MOST_NAMED ? 1 : group->len;
    g_autoptr(GString) sentence = g_string_new("The curves of ");
    for (guint i = 0; i < named; i++) {
        const IpsaLayer *layer = group->pdata[i];
        g_autofree char *name = ipsa_run_mathematics(experiment, (size_t)layer->id);
        g_string_append_printf(sentence, "%s“%s”",
                               i == 0          ? ""
                               : i + 1 < named ? ", "
                                               : " and ",
                               name);
    }
    if (named < group->len)
        g_string_append_printf(sentence, " and %u others", group->len - named);
    ipsa_figure_add_note(
        figure, g_string_append(sentence, likeness == ALIKE ? " coincide."
                                                            : " coincide, but for the first steps.")
                    ->str);
}

void ipsa_note_overlaps(IpsaFigure *figure, const IpsaExperiment *experiment, double noise)
{
    g_autoptr(GPtrArray) curves = g_ptr_array_new();
    for (guint i = 0; i < figure->layers->len; i++) {
        IpsaLayer *layer = figure->layers->pdata[i];
        if (layer->kind == IPSA_LAYER_CURVE && layer->id >= 0 && !layer->hidden &&
            layer->points->len > 1)
            g_ptr_array_add(curves, layer);
    }
    if (curves->len < 2)
        return;
    const gboolean log = figure->y.log;
    const IpsaLimits seen = ipsa_figure_fit(figure, 1);
    const double near = NEAR * (ipsa_along(seen.y.high, log) - ipsa_along(seen.y.low, log));
    const Closeness closeness = {log, log ? fmax(noise, DBL_TRUE_MIN) : -INFINITY,
                                 log ? fmin(near, NEAR_DECADES) : near,
                                 ipsa_fraction_along(seen.x, START, figure->x.log)};
    while (curves->len > 1) {
        g_autoptr(GPtrArray) group = g_ptr_array_new();
        g_ptr_array_add(group, g_ptr_array_steal_index(curves, 0));
        Likeness least = ALIKE;
        for (guint i = 0; i < curves->len;) {
            const Likeness likeness = likeness_of(&closeness, group->pdata[0], curves->pdata[i]);
            if (likeness == APART) {
                i++;
                continue;
            }
            least = MIN(least, likeness);
            g_ptr_array_add(group, g_ptr_array_steal_index(curves, i));
        }
        if (group->len > 1)
            note_group(figure, experiment, group, least);
    }
}
