#include "report/sweep-figure.h"

#include "plot/range.h"
#include "plot/ticks.h"
#include "report/columns.h"
#include "report/extremes.h"
#include "report/ordinate.h"
#include "report/runs.h"
#include "report/sweep-axis.h"

#include <gsl/gsl_sort.h>

/* Marks stand on a lattice of their own. */
enum { MARKS_ACROSS = 26 };

static double coverage_of(const IpsaSweepGrid *grid, size_t cell)
{
    return grid->cells[cell].status != IPSA_STATUS_RUNNING &&
           grid->cells[cell].coverage <= IPSA_VERDICT_EVENTUALLY;
}

/* Returns the greatest value laid. Over one number, it spans every value of the `vertical` axis. */
static double lay_grid(IpsaLayer *layer, const IpsaSweepGrid *grid, const IpsaAxis *vertical,
                       double (*value_of)(const IpsaSweepGrid *, size_t))
{
    const IpsaSweepPlan *plan = grid->experiment->sweep;
    size_t columns, rows = 1;
    g_autofree size_t *across = ipsa_sweep_axis_even_cells(&plan->x, &columns);
    g_autofree size_t *up =
        plan->y.name ? ipsa_sweep_axis_even_cells(&plan->y, &rows) : g_new0(size_t, 1);
    const IpsaInterval every_value = {vertical->log ? DBL_TRUE_MIN : -DBL_MAX, DBL_MAX};
    const IpsaLimits extent = {ipsa_sweep_axis_extent(&plan->x),
                               plan->y.name ? ipsa_sweep_axis_extent(&plan->y) : every_value};
    double *values = ipsa_layer_set_grid(layer, columns, rows, extent), greatest = 0;
    for (size_t i = 0; i < columns * rows; i++) {
        values[i] = value_of(grid, up[i / columns] * plan->x.count + across[i % columns]);
        greatest = fmax(greatest, values[i]);
    }
    return greatest;
}

static void label_with_name(IpsaAxis *axis, const IpsaSweepAxis *swept)
{
    axis->log = swept->logarithmic;
    ipsa_label_set_name(&axis->label, swept->name);
}

static void set_measure(IpsaLabel *label, const IpsaSweepGrid *grid)
{
    const IpsaExperiment *experiment = grid->experiment;
    const IpsaSweepPlan *plan = experiment->sweep;
    const char *noun = ipsa_error_kind_name(grid->error_kind);
    const char *of = experiment->judged->of_mean ? " of the mean" : "";
    g_autofree char *target = ipsa_number_mathematics(experiment->target, 6);
    g_autofree char *title = NULL;
    switch (plan->measure) {
    case IPSA_SWEEP_ERROR:
        title = g_strdup_printf("Final %s%s", noun, of);
        break;
    case IPSA_SWEEP_STEPS:
        title = g_strdup_printf("Steps to %s%s %s", noun, of, target);
        break;
    case IPSA_SWEEP_ITERATIONS:
        title = grid->error_kind == IPSA_ERROR_KIND_DISTANCE || experiment->tolerance == 0
                    ? g_strdup("Steps to converge")
                    : g_strdup_printf("Steps to converge in %s", noun);
        break;
    case IPSA_SWEEP_CALLS:
        title = ipsa_calls_title(plan->function);
        break;
    case IPSA_SWEEP_QUANTITY:
        ipsa_label_set_quantity(label, plan->quantity, grid->error_kind);
        return;
    }
    ipsa_label_set_mathematics(label, title);
}

/* NaN if no cell has a value. */
static double least_value(const IpsaSweepGrid *grid)
{
    return grid->best >= 0 ? ipsa_sweep_grid_value(grid, (size_t)grid->best) : NAN;
}

static void label_with_measure(IpsaAxis *axis, const IpsaSweepGrid *grid, IpsaScaleChoice scale)
{
    const IpsaSweepMeasure measure = grid->experiment->sweep->measure;
    const gboolean any_sign = measure == IPSA_SWEEP_QUANTITY || measure == IPSA_SWEEP_CALLS;
    axis->log = scale == IPSA_SCALE_AUTOMATIC ? !(any_sign && least_value(grid) <= 0)
                                              : scale == IPSA_SCALE_LOG;
    axis->whole = measure != IPSA_SWEEP_ERROR && measure != IPSA_SWEEP_QUANTITY;
    set_measure(&axis->label, grid);
}

/* Values on their way to overflow would take up the whole scale, however many they are. Returns the
 * size at which it should end for the sake of the rest, or infinity. */
static double ceiling_of(const IpsaSweepGrid *grid)
{
    g_autofree double *sizes = g_new(double, grid->count);
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++) {
        sizes[count] = fabs(ipsa_sweep_grid_value(grid, i));
        count += isfinite(sizes[count]) ? 1 : 0;
    }
    if (count == 0)
        return INFINITY;
    gsl_sort(sizes, 1, count);
    size_t tame = 1;
    while (tame < count && !ipsa_nears_overflow(sizes[tame], sizes[0]))
        tame++;
    const double ceiling = pow(10, ceil(log10(fmax(sizes[tame / 4], 1))) + 3);
    return sizes[count - 1] > 1e6 * ceiling ? ceiling : INFINITY;
}

static void add_heat(IpsaFigure *figure, const IpsaSweepGrid *grid)
{
    IpsaLayer *heat = ipsa_figure_add(figure, IPSA_LAYER_HEAT, (IpsaPen){0});
    lay_grid(heat, grid, &figure->y, ipsa_sweep_grid_value);
    if (figure->colour.log && least_value(grid) <= 0)
        ipsa_figure_add_note(figure, "Values of 0 or less have the lowest colour.");
    const double ceiling = figure->colour.whole ? INFINITY : ceiling_of(grid);
    if (isinf(ceiling))
        return;
    for (size_t i = 0; i < heat->grid.columns * heat->grid.rows; i++)
        if (fabs(heat->grid.values[i]) > ceiling)
            heat->grid.values[i] = copysign(ceiling, heat->grid.values[i]);
    g_autofree char *number = ipsa_number_mathematics(ceiling, 1);
    g_autofree char *note =
        g_strdup_printf(least_value(grid) < -ceiling ? "Values beyond ±%s share the last colours."
                                                     : "Values above %s share the top colour.",
                        number);
    ipsa_figure_add_note(figure, note);
}

/* Has the limits take in only the points of `curve` that are within the ceiling. */
static void leave_the_scale(IpsaFigure *figure, IpsaLayer *curve, double ceiling)
{
    IpsaLayer *within = ipsa_add_unseen_layer(figure);
    curve->fitted = FALSE;
    for (guint i = 0; i < curve->points->len; i++) {
        const IpsaPoint point = ipsa_layer_points(curve)[i];
        ipsa_layer_add_point(within, point.x, fabs(point.y) <= ceiling ? point.y : NAN);
    }
    ipsa_note_off_the_scale(figure, ceiling);
}

static void add_curve(IpsaFigure *figure, const IpsaSweepGrid *grid)
{
    const IpsaSweepAxis *axis = &grid->experiment->sweep->x;
    const size_t run = grid->experiment->sweep->run;
    IpsaPen pen = ipsa_run_pen(grid->experiment->runs[run].section, run);
    pen.dash = IPSA_DASH_SOLID;
    pen.marker = axis->count <= 25 ? IPSA_MARKER_CIRCLE : IPSA_MARKER_NONE;
    IpsaLayer *curve = ipsa_figure_add(figure, IPSA_LAYER_CURVE, pen);
    const gboolean rising = axis->values[axis->count - 1] > axis->values[0];
    for (size_t i = 0; i < axis->count; i++) {
        const IpsaPoint point = ipsa_sweep_figure_place(grid, rising ? i : axis->count - 1 - i);
        g_array_append_val(curve->points, point);
    }
    const double ceiling = figure->y.whole ? INFINITY : ceiling_of(grid);
    if (isfinite(ceiling))
        leave_the_scale(figure, curve, ceiling);
}

/* Cells that are done and have no value. On a curve they are marked at the height `top`. */
static void mark_blanks(IpsaFigure *figure, const IpsaSweepGrid *grid, double top)
{
    const IpsaSweepPlan *plan = grid->experiment->sweep;
    const gboolean is_error = plan->measure == IPSA_SWEEP_ERROR ||
                              plan->measure == IPSA_SWEEP_STEPS ||
                              (plan->measure == IPSA_SWEEP_QUANTITY && plan->quantity->is_error);
    const char *valueless = plan->measure == IPSA_SWEEP_STEPS        ? "target not reached"
                            : plan->measure == IPSA_SWEEP_ITERATIONS ? "did not converge"
                                                                     : "no value";
    const char *const names[] = {"diverged", "failed", valueless, "no x̄"};
    static const IpsaMarker markers[] = {IPSA_MARKER_CROSS, IPSA_MARKER_PLUS, IPSA_MARKER_CIRCLE,
                                         IPSA_MARKER_DIAMOND};
    const size_t wide = plan->x.count / (MARKS_ACROSS + 1) + 1;
    const size_t tall = plan->y.count / (MARKS_ACROSS + 1) + 1;
    IpsaLayer *layers[G_N_ELEMENTS(names)] = {0};
    guint8 marked[MARKS_ACROSS + 1][MARKS_ACROSS + 1] = {0};
    for (size_t i = 0; i < grid->count; i++) {
        const IpsaStatus status = grid->cells[i].status;
        const unsigned kind = status == IPSA_STATUS_DIVERGED                               ? 0
                              : status == IPSA_STATUS_FAILED                               ? 1
                              : !is_error || grid->cells[i].error_kind == grid->error_kind ? 2
                                                                                           : 3;
        guint8 *block = &marked[i / plan->x.count / tall][i % plan->x.count / wide];
        if (status == IPSA_STATUS_RUNNING ||
            (status == IPSA_STATUS_STOPPED && !grid->cells[i].timed_out) ||
            !isnan(ipsa_sweep_grid_value(grid, i)) || *block & 1u << kind)
            continue;
        *block |= (guint8)(1u << kind);
        const IpsaPen pen = {
            .ink = IPSA_MUTED_INK, .marker = markers[kind], .weight = kind == 2 ? 0.4 : 0.75};
        if (!layers[kind])
            layers[kind] = ipsa_key_layer(figure, IPSA_LAYER_MARKS, pen, names[kind]);
        const IpsaPoint place = ipsa_sweep_figure_place(grid, i);
        ipsa_layer_add_point(layers[kind], place.x, plan->y.name ? place.y : top);
    }
}

static void note_bounds(IpsaFigure *figure, const IpsaSweepGrid *grid)
{
    for (size_t i = 0; grid->experiment->sweep->measure == IPSA_SWEEP_ERROR && i < grid->count;
         i++) {
        if (ipsa_row_is_bounded(&grid->cells[i])) {
            ipsa_label_set_mathematics(&figure->note,
                                       "The least errors are bounds, set by the accuracy of x̄.");
            return;
        }
    }
}

IpsaFigure *ipsa_sweep_figure(const IpsaSweepGrid *grid, const IpsaView *view)
{
    const IpsaSweepPlan *plan = grid->experiment->sweep;
    IpsaFigure *figure = ipsa_figure_new();
    label_with_name(&figure->x, &plan->x);
    label_with_measure(plan->y.name ? &figure->colour : &figure->y, grid,
                       view->plots[IPSA_PLOT_SWEEP].scale);
    note_bounds(figure, grid);
    if (plan->y.name) {
        label_with_name(&figure->y, &plan->y);
        add_heat(figure, grid);
    }
    const IpsaPen hatch = {.ink = plan->y.name ? IPSA_TEXT_INK : IPSA_MUTED_INK};
    IpsaLayer *covered = ipsa_key_layer(figure, IPSA_LAYER_OUTLINE, hatch, "a theorem applies");
    if (lay_grid(covered, grid, &figure->y, coverage_of) == 0)
        g_ptr_array_remove(figure->layers, covered);
    if (!plan->y.name)
        add_curve(figure, grid);
    ipsa_explain_foot_marks(figure);
    ipsa_plot_settings_apply(&view->plots[IPSA_PLOT_SWEEP], figure);
    mark_blanks(figure, grid, ipsa_figure_fit(figure, 1).y.high);
    if (grid->best >= 0) {
        const IpsaPen star = {IPSA_TEXT_INK, IPSA_DASH_NONE, IPSA_MARKER_STAR, TRUE, 1.4};
        IpsaPoint place = ipsa_sweep_figure_place(grid, (size_t)grid->best);
        if (!plan->y.name && figure->y.log && place.y <= 0)
            place.y = ipsa_figure_fit(figure, 1).y.low;
        /* Of the user's own quantity, more may well be better. */
        const gboolean own = plan->measure == IPSA_SWEEP_QUANTITY && plan->quantity->section;
        IpsaLayer *best = ipsa_key_layer(figure, IPSA_LAYER_MARKS, star, own ? "least" : "best");
        ipsa_layer_add_point(best, place.x, place.y);
        best->fitted = FALSE;
    }

    return figure;
}

gssize ipsa_sweep_figure_cell(const IpsaSweepGrid *grid, IpsaPoint data)
{
    const IpsaSweepPlan *plan = grid->experiment->sweep;
    const gssize column =
        ipsa_sweep_axis_index_at(&plan->x, ipsa_along(data.x, plan->x.logarithmic));
    const gssize row =
        plan->y.name ? ipsa_sweep_axis_index_at(&plan->y, ipsa_along(data.y, plan->y.logarithmic))
                     : 0;
    return column < 0 || row < 0 ? -1 : row * (gssize)plan->x.count + column;
}

IpsaPoint ipsa_sweep_figure_place(const IpsaSweepGrid *grid, size_t cell)
{
    const IpsaSweepPlan *plan = grid->experiment->sweep;
    return (IpsaPoint){plan->x.values[cell % plan->x.count],
                       plan->y.name ? plan->y.values[cell / plan->x.count]
                                    : ipsa_sweep_grid_value(grid, cell)};
}
