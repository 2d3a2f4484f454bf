#include "report/study/plots.h"

#include "report/abscissa.h"
#include "report/columns.h"
#include "report/csv-row.h"
#include "report/extremes.h"
#include "report/ordinate.h"
#include "report/overlaps.h"
#include "report/runs.h"
#include "report/study/labels.h"
#include "report/study/median-curve.h"
#include "report/study/table-csv.h"

#include <math.h>

static const IpsaMedianPoint *point_of(const IpsaMedianCurve *curve, size_t index)
{
    return &g_array_index(curve->points, IpsaMedianPoint, index);
}

/* NaN if it has none. */
static double first_value(const IpsaLayer *layer)
{
    for (guint i = 0; i < layer->points->len; i++)
        if (!isnan(ipsa_layer_points(layer)[i].y))
            return ipsa_layer_points(layer)[i].y;
    return NAN;
}

static gboolean escapes(const IpsaLayer *layer)
{
    const double first = first_value(layer);
    for (guint i = 0; i < layer->points->len; i++)
        if (ipsa_nears_overflow(ipsa_layer_points(layer)[i].y, first))
            return TRUE;
    return FALSE;
}

/* Adds the points of `line` to `within`, up to where it passes the ceiling. Returns whether it
 * does.
 */
static gboolean follow_to_ceiling(IpsaLayer *within, const IpsaLayer *line, double ceiling)
{
    for (guint i = 0; i < line->points->len; i++) {
        const IpsaPoint point = ipsa_layer_points(line)[i];
        const gboolean beyond = fabs(point.y) > ceiling;
        ipsa_layer_add_point(within, point.x, beyond ? copysign(ceiling, point.y) : point.y);
        if (beyond)
            return TRUE;
    }
    return FALSE;
}

/* Where every run escapes, the limits take in how each does so, and not its way to overflow; but
 * all of the stretch that the user has chosen. The last `count` layers are the medians. */
static void fit_escapes(IpsaFigure *figure, guint count)
{
    const guint first = figure->layers->len - count;
    const IpsaLimits chosen = figure->limits;
    const gboolean whole = !isnan(chosen.x.low) || !isnan(chosen.x.high) || !isnan(chosen.y.low) ||
                           !isnan(chosen.y.high);
    double usual = 0;
    for (guint i = 0; i < count; i++) {
        IpsaLayer *line = figure->layers->pdata[first + i];
        line->fitted = whole;
        usual = fmax(usual, fabs(first_value(line)));
    }
    if (whole)
        return;
    const double ceiling = pow(10, ceil(log10(ipsa_escape_size(usual))));
    IpsaLayer *within = ipsa_add_unseen_layer(figure);
    gboolean cut = FALSE;
    for (guint i = 0; i < count; i++)
        cut |= follow_to_ceiling(within, ipsa_figure_layer(figure, first + i), ceiling);
    if (cut)
        ipsa_note_off_the_scale(figure, ceiling);
}

static void add_ribbon(IpsaFigure *figure, const IpsaStudySnapshot *study, size_t run,
                       const IpsaMedianCurve *curve)
{
    IpsaLayer *ribbon = ipsa_study_layer(figure, IPSA_LAYER_RIBBON, study, run);
    ribbon->id = -1;
    for (guint i = 0; i < curve->points->len; i++) {
        ipsa_layer_add_point(ribbon, point_of(curve, i)->x, point_of(curve, i)->low);
        ipsa_layer_add_point(ribbon, point_of(curve, i)->x, point_of(curve, i)->high);
    }
    ribbon->fitted = !escapes(ribbon);
}

/* Returns whether it has a number, and stays within reach. */
static gboolean add_median(IpsaFigure *figure, const IpsaStudySnapshot *study, size_t run,
                           const IpsaMedianCurve *curve)
{
    IpsaLayer *line = ipsa_study_layer(figure, IPSA_LAYER_CURVE, study, run);
    ipsa_label_set_study_run(&line->label, study, run);
    gboolean valued = FALSE;
    for (guint i = 0; !line->hidden && i < curve->points->len; i++) {
        const IpsaMedianPoint *point = point_of(curve, i);
        ipsa_layer_add_point(line, point->x, isfinite(point->median) ? point->median : NAN);
        valued |= isfinite(point->median);
    }
    line->fitted = !escapes(line);
    if (!valued && !line->hidden && curve->repeats > curve->failed)
        ipsa_study_note_run(figure, study, run, "no finite value");
    return valued && line->fitted;
}

static void note_curve(IpsaFigure *figure, const IpsaStudySnapshot *study, size_t run,
                       const IpsaMedianCurve *curve, IpsaErrorKind of_axis)
{
    g_autoptr(GPtrArray) remarks = g_ptr_array_new_null_terminated(0, g_free, TRUE);
    if (curve->points->len > 0 && curve->error_kind != of_axis)
        g_ptr_array_add(remarks, g_strdup(ipsa_error_kind_name(curve->error_kind)));
    if (curve->failed > 0)
        g_ptr_array_add(remarks,
                        curve->repeats == 1
                            ? g_strdup("failed")
                            : g_strdup_printf("%zu of %zu failed", curve->failed, curve->repeats));
    if (curve->omitted > 0)
        g_ptr_array_add(remarks, g_strdup_printf("%zu without x̄ left out", curve->omitted));
    if (remarks->len == 0)
        return;
    g_autofree char *remark = g_strjoinv(", ", (char **)remarks->pdata);
    ipsa_study_note_run(figure, study, run, remark);
}

/* Says what the values are, and how far they can be trusted. Returns the accuracy of x̄ if they all
 * are measured from it, and otherwise 0. */
static double describe_values(IpsaFigure *figure, const IpsaStudySnapshot *study,
                              const IpsaQuantity *quantity, const IpsaMedianCurve *curves)
{
    unsigned kinds = 0;
    double accuracy = NAN;
    for (size_t run = 0; run < study->plan.run_count; run++) {
        if (ipsa_study_run_at(study, run)->hidden || curves[run].points->len == 0)
            continue;
        kinds |= 1u << curves[run].error_kind;
        accuracy = fmax(accuracy, curves[run].accuracy);
    }
    kinds = kinds ? kinds : 1u << IPSA_ERROR_KIND_DISTANCE;
    ipsa_label_set_values(&figure->y.label, quantity, kinds);
    for (size_t run = 0; run < study->plan.run_count; run++)
        if (!ipsa_study_run_at(study, run)->hidden)
            note_curve(figure, study, run, &curves[run], (IpsaErrorKind)g_bit_nth_lsf(kinds, -1));
    if (accuracy > 0)
        ipsa_shade_below_accuracy(figure, accuracy);
    return accuracy > 0 && !ipsa_error_kinds_differ(kinds) ? accuracy : 0;
}

static void explain_ribbons(IpsaFigure *figure, IpsaBand band, size_t repeats)
{
    if (band == IPSA_BAND_NONE || repeats < 2)
        return;
    g_autofree char *words = g_strdup_printf("%s of %zu repeats", ipsa_band_title(band), repeats);
    ipsa_key_layer(figure, IPSA_LAYER_RIBBON, (IpsaPen){.ink = IPSA_MUTED_INK}, words);
}

IpsaFigure *ipsa_curves_figure(const IpsaStudySnapshot *study, const IpsaView *view,
                               size_t which_case)
{
    const size_t runs = study->plan.run_count;
    const IpsaPlotSettings *settings = &view->plots[IPSA_PLOT_CURVES];
    const IpsaQuantity *quantity = ipsa_experiment_quantity(study->experiment, view->quantities[0]);
    IpsaFigure *figure = ipsa_figure_new();
    ipsa_axis_set_against(&figure->x, view->against, view->function, view->log_n);
    if (!quantity)
        return figure;
    g_autofree IpsaMedianCurve *curves = g_new0(IpsaMedianCurve, runs);
    for (size_t run = 0; run < runs; run++)
        curves[run] = ipsa_median_curve(study, view, which_case, run);
    const double accuracy = describe_values(figure, study, quantity, curves);
    for (size_t run = 0; run < runs && view->study.band != IPSA_BAND_NONE; run++)
        if (curves[run].repeats > 1)
            add_ribbon(figure, study, run, &curves[run]);
    gboolean some_stays = FALSE;
    for (size_t run = 0; run < runs; run++) {
        some_stays |= add_median(figure, study, run, &curves[run]);
        ipsa_median_curve_clear(&curves[run]);
    }
    ipsa_plot_settings_apply(settings, figure);
    if (!some_stays)
        fit_escapes(figure, (guint)runs);
    figure->y.log = ipsa_suits_a_log_axis(figure, settings, quantity);
    if (!quantity->section)
        ipsa_set_error_floor(figure, accuracy);
    ipsa_note_overlaps(figure, study->experiment, accuracy);
    explain_ribbons(figure, view->study.band, study->plan.repeats);
    return figure;
}

static void add_lines(GString *csv, const IpsaStudySnapshot *study, const IpsaView *view,
                      size_t which_case, size_t run)
{
    g_auto(IpsaMedianCurve) curve = ipsa_median_curve(study, view, which_case, run);
    g_autofree char *label = ipsa_case_label(&study->plan, which_case);
    g_autofree char *word = ipsa_study_measure_csv_word(
        study->experiment, (IpsaStudyMeasure){IPSA_STUDY_QUANTITY, view->quantities[0]},
        curve.error_kind);
    for (guint i = 0; i < curve.points->len; i++) {
        const IpsaMedianPoint *point = point_of(&curve, i);
        const double numbers[] = {point->x,      point->median,         point->low,
                                  point->high,   (double)curve.repeats, (double)point->running,
                                  curve.accuracy};
        ipsa_row_add_text(csv, label);
        ipsa_row_add_text(csv, ipsa_study_run_at(study, run)->label);
        ipsa_row_add_text(csv, word);
        for (size_t k = 0; k < G_N_ELEMENTS(numbers); k++)
            ipsa_row_add_number(csv, numbers[k]);
        ipsa_row_end(csv);
    }
}

char *ipsa_curves_figure_csv(const IpsaStudySnapshot *study, const IpsaView *view,
                             const GArray *cases)
{
    g_autofree char *calls = ipsa_calls_word(view->function);
    const char *const across[] = {
        [IPSA_AGAINST_N] = "n", [IPSA_AGAINST_TIME] = "seconds", [IPSA_AGAINST_CALLS] = calls};
    GString *csv = g_string_new("case,run,quantity,");
    ipsa_row_add_heading(csv, across[view->against]);
    g_string_append(csv, "median,low,high,repeats,running,reference_accuracy\n");
    for (guint i = 0; i < cases->len; i++)
        for (size_t run = 0; run < study->plan.run_count; run++)
            if (!ipsa_study_run_at(study, run)->hidden)
                add_lines(csv, study, view, g_array_index(cases, size_t, i), run);
    return g_string_free(csv, FALSE);
}
