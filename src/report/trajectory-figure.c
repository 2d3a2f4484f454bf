#include "report/runs.h"

#include "base/number.h"
#include "base/vector.h"
#include "plot/range.h"
#include "report/solution/vectors.h"

static gboolean is_line(const IpsaSnapshot *snapshot)
{
    return snapshot->experiment->dimension == 1;
}

static void label_axes(IpsaFigure *figure, const IpsaSnapshot *snapshot)
{
    const IpsaPlane *plane = snapshot->plane;
    if (is_line(snapshot)) {
        figure->x = (IpsaAxis){.log = TRUE, .whole = TRUE};
        ipsa_label_set_mathematics(&figure->x.label, "Iteration n");
        const char *name = ipsa_coordinate_name(snapshot->experiment, 0);
        if (name)
            ipsa_label_set_text(&figure->y.label, name);
        else
            ipsa_label_set_mathematics(&figure->y.label, "x_n");
        return;
    }
    figure->equal_scales = TRUE;
    for (size_t i = 0; plane && i < 2; i++) {
        /* A subscript would read as an iterate's number. */
        g_autofree char *label =
            plane->projection == IPSA_PROJECTION_PRINCIPAL
                ? g_strdup_printf("Principal axis %zu (%s%%)", i + 1,
                                  ipsa_number(round(1000 * plane->share[i]) / 10, 4).text)
                : ipsa_coordinate_title(snapshot->experiment, plane->axes[i]);
        ipsa_label_set_text(i == 0 ? &figure->x.label : &figure->y.label, label);
    }
}

static IpsaPoint traced(const IpsaSnapshot *snapshot, const IpsaTrace *path, size_t i)
{
    if (is_line(snapshot))
        return (IpsaPoint){path->n[i], path->columns[IPSA_PATH_XU][i]};
    return (IpsaPoint){path->columns[IPSA_PATH_XU][i], path->columns[IPSA_PATH_XV][i]};
}

/* Whether the run's first steps lie on those of an earlier run, which it would hide. */
static gboolean retraces_a_run(const IpsaSnapshot *snapshot, size_t run)
{
    const IpsaTrace *path = snapshot->results[run].path;
    for (size_t earlier = 0; earlier < run; earlier++) {
        const IpsaTrace *other = snapshot->results[earlier].path;
        const size_t count = MIN(MIN(path->count, other->count), 20);
        double length = 0, apart = 0;
        for (size_t i = 1; i < count; i++) {
            const IpsaPoint a = traced(snapshot, path, i), b = traced(snapshot, other, i);
            const IpsaPoint before = traced(snapshot, path, i - 1);
            length += hypot(is_line(snapshot) ? 0 : a.x - before.x, a.y - before.y);
            apart = fmax(apart, hypot(a.x - b.x, a.y - b.y));
        }
        if (!snapshot->experiment->runs[earlier].hidden && apart < 0.005 * length)
            return TRUE;
    }
    return FALSE;
}

static IpsaPen path_pen(const IpsaSnapshot *snapshot, size_t run)
{
    const IpsaSection *section = snapshot->experiment->runs[run].section;
    IpsaPen pen = ipsa_run_pen(section, run);
    if (!ipsa_section_get(section, "dash") && !retraces_a_run(snapshot, run))
        pen.dash = IPSA_DASH_SOLID;
    pen.weight = 0.8;
    return pen;
}

static IpsaPen hollow(IpsaPen pen)
{
    const gboolean can_be_hollow =
        pen.marker >= IPSA_MARKER_CIRCLE && pen.marker <= IPSA_MARKER_WEDGE;
    return (IpsaPen){pen.ink, IPSA_DASH_NONE, can_be_hollow ? pen.marker : IPSA_MARKER_CIRCLE, TRUE,
                     1};
}

static void fill_path(IpsaLayer *layer, const IpsaSnapshot *snapshot, size_t run, size_t column,
                      const IpsaMoment *moment)
{
    const IpsaTrace *path = snapshot->results[run].path;
    if (is_line(snapshot))
        ipsa_layer_set_trace(layer, path, path->n, path->columns[column], moment);
    else
        ipsa_layer_set_trace(layer, path, path->columns[column], path->columns[column + 1], moment);
    layer->fitted = FALSE;
}

static void add_paths(IpsaFigure *figure, const IpsaSnapshot *snapshot, const IpsaMoment *moment)
{
    const IpsaExperiment *experiment = snapshot->experiment;
    gboolean any_z = FALSE;
    for (size_t run = 0; run < experiment->run_count; run++) {
        if (experiment->runs[run].hidden || !experiment->runs[run].setup.method->has_z)
            continue;
        IpsaLayer *z = ipsa_figure_add(figure, IPSA_LAYER_PATH, hollow(path_pen(snapshot, run)));
        z->id = (int)run;
        fill_path(z, snapshot, run, IPSA_PATH_ZU, moment);
        any_z = TRUE;
    }
    for (size_t run = 0; run < experiment->run_count; run++)
        fill_path(
            ipsa_run_layer(figure, IPSA_LAYER_PATH, path_pen(snapshot, run), snapshot, run, NULL),
            snapshot, run, IPSA_PATH_XU, moment);
    if (any_z) {
        const IpsaPen dot = {.ink = IPSA_TEXT_INK, .marker = IPSA_MARKER_CIRCLE, .weight = 0.8};
        ipsa_key_layer(figure, IPSA_LAYER_PATH, dot, "x_n");
        ipsa_key_layer(figure, IPSA_LAYER_PATH, hollow(dot), "z_n");
    }
}

static void add_landmarks(IpsaFigure *figure, const IpsaSnapshot *snapshot,
                          const IpsaMoment *moment)
{
    const IpsaExperiment *experiment = snapshot->experiment;
    gboolean shared_start = FALSE;
    for (size_t run = 0; run < experiment->run_count; run++)
        shared_start |= !experiment->runs[run].hidden &&
                        ipsa_distance(experiment->dimension, experiment->runs[run].setup.x1,
                                      experiment->x1) == 0;
    if (shared_start && !is_line(snapshot) && !(moment && moment->anatomy && moment->n == 1)) {
        const IpsaPoint start = ipsa_trajectory_place(snapshot, experiment->x1, 1);
        IpsaLayer *layer = ipsa_figure_add(figure, IPSA_LAYER_MARKS, (IpsaPen){0});
        ipsa_layer_add_point(layer, start.x, start.y);
        ipsa_label_set_mathematics(&layer->caption, "x_1");
        layer->fitted = FALSE;
    }
    if (!snapshot->solution)
        return;
    const IpsaPoint goal = ipsa_trajectory_place(snapshot, snapshot->solution, 1);
    const IpsaPen star = {.ink = IPSA_TEXT_INK, .marker = IPSA_MARKER_STAR, .weight = 1.35};
    const IpsaPen level = {.ink = IPSA_TEXT_INK, .dash = IPSA_DASH_DASHED, .weight = 0.5};
    IpsaLayer *layer = is_line(snapshot) ? ipsa_key_layer(figure, IPSA_LAYER_GUIDE, level, "x̄")
                                         : ipsa_key_layer(figure, IPSA_LAYER_MARKS, star, "x̄");
    layer->fitted = FALSE;
    ipsa_layer_add_point(layer, is_line(snapshot) ? 1e-9 : goal.x, goal.y);
    if (is_line(snapshot))
        ipsa_layer_add_point(layer, 1e30, goal.y);
}

static void take_in(IpsaLimits *box, IpsaPoint point)
{
    if (!isfinite(point.x) || !isfinite(point.y))
        return;
    box->x = (IpsaInterval){MIN(box->x.low, point.x), MAX(box->x.high, point.x)};
    box->y = (IpsaInterval){MIN(box->y.low, point.y), MAX(box->y.high, point.y)};
}

static IpsaInterval scaled(IpsaInterval range, double factor)
{
    const double more = (range.high - range.low) * (factor - 1) / 2;
    return (IpsaInterval){range.low - more, range.high + more};
}

/* A few times the size of the problem shows which way a diverging run goes. */
static size_t points_before_escape(const IpsaLayer *layer, const IpsaSnapshot *snapshot)
{
    const double reach = 4 * ipsa_run_scale(snapshot, (size_t)layer->id);
    const IpsaPoint *points = ipsa_layer_points(layer);
    size_t count = 0;
    while (count < layer->points->len &&
           !(hypot(is_line(snapshot) ? 0 : points[count].x, points[count].y) > reach))
        count++;
    return count;
}

/* The points of a run's layer that the limits must hold. */
static void take_in_layer(IpsaLimits *box, const IpsaLayer *layer, const IpsaSnapshot *snapshot,
                          gboolean follow)
{
    size_t first = 0, end = layer->points->len;
    if (follow) {
        /* Without x̄ to measure by, the way still to go sets the scale. */
        first = MAX(ipsa_layer_shown(layer), 2) - 2;
        end = snapshot->solution ? MIN(end, first + 3) : end;
    } else if (ipsa_run_escapes(snapshot, (size_t)layer->id)) {
        end = points_before_escape(layer, snapshot);
    }
    for (size_t i = first; i < end; i++)
        take_in(box, ipsa_layer_points(layer)[i]);
}

static IpsaLimits extent_of(const IpsaFigure *paths, const IpsaSnapshot *snapshot, gboolean follow,
                            const IpsaMoment *moment)
{
    const IpsaExperiment *experiment = snapshot->experiment;
    const gboolean one = follow && moment && moment->anatomy &&
                         moment->run < experiment->run_count &&
                         !experiment->runs[moment->run].hidden;
    IpsaLimits box = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    for (guint i = 0; i < paths->layers->len; i++) {
        const IpsaLayer *layer = ipsa_figure_layer(paths, i);
        /* With a constant step, zₙ keeps its distance however near xₙ comes. */
        const gboolean lags = follow && !one && layer->pen.hollow;
        if (layer->id >= 0 && !lags && (!one || (size_t)layer->id == moment->run))
            take_in_layer(&box, layer, snapshot, follow);
    }
    if (snapshot->solution)
        take_in(&box, ipsa_trajectory_place(snapshot, snapshot->solution, 1));
    if (follow)
        return (IpsaLimits){is_line(snapshot) ? box.x : scaled(box.x, 2), scaled(box.y, 2)};
    return box;
}

/* Whether a line of this length or more joins iterates that are not consecutive. */
static gboolean has_shortcuts(const IpsaSnapshot *snapshot, double length)
{
    for (size_t run = 0; run < snapshot->experiment->run_count; run++) {
        const IpsaTrace *path = snapshot->results[run].path;
        if (!path->thinned || snapshot->experiment->runs[run].hidden ||
            ipsa_run_escapes(snapshot, run))
            continue;
        for (size_t i = 1; i < path->count; i++) {
            const IpsaPoint a = traced(snapshot, path, i - 1), b = traced(snapshot, path, i);
            if (path->n[i] > path->n[i - 1] + 1 && fabs(a.x - b.x) + fabs(a.y - b.y) > length)
                return TRUE;
        }
    }
    return FALSE;
}

static void warn_of_shortcuts(IpsaFigure *figure)
{
    g_autofree char *note =
        g_strconcat("Long runs are thinned: some lines skip steps. ", figure->note.text, NULL);
    ipsa_label_set_mathematics(&figure->note, g_strchomp(note));
}

IpsaFigure *ipsa_trajectory_figure(const IpsaSnapshot *snapshot, const IpsaView *view,
                                   const IpsaBackdrop *backdrop, const IpsaMoment *moment)
{
    IpsaFigure *figure = ipsa_figure_new();
    label_axes(figure, snapshot);
    ipsa_plot_settings_apply(&view->plots[IPSA_PLOT_TRAJECTORY], figure);
    if (!snapshot->plane)
        return figure;

    g_autoptr(IpsaFigure) front = ipsa_figure_new();
    add_paths(front, snapshot, moment);
    add_landmarks(front, snapshot, moment);
    if (moment && moment->anatomy)
        ipsa_anatomy_add(front, snapshot, moment);

    const IpsaLimits extent = extent_of(front, snapshot, view->follow, moment);
    IpsaLayer *corners = ipsa_figure_add(figure, IPSA_LAYER_MARKS, (IpsaPen){0});
    ipsa_layer_add_point(corners, extent.x.low, extent.y.low);
    ipsa_layer_add_point(corners, extent.x.high, extent.y.high);
    const double size = fmax(extent.x.high - extent.x.low, extent.y.high - extent.y.low);
    if (backdrop) {
        const double reach = view->follow || is_line(snapshot) ? -INFINITY : 1.1 * size;
        const IpsaLimits nearby = {{extent.x.low - reach, extent.x.high + reach},
                                   {extent.y.low - reach, extent.y.high + reach}};
        ipsa_backdrop_add(backdrop, snapshot, nearby, figure);
    }
    if (!is_line(snapshot) && has_shortcuts(snapshot, 0.05 * size))
        warn_of_shortcuts(figure);
    g_ptr_array_extend_and_steal(figure->layers, g_ptr_array_ref(front->layers));
    return figure;
}
