/* The expected values are NumPy's percentile and polyfit, or are found by hand. */
#include "plot/range.h"
#include "report/made-study.h"
#include "report/scene.h"
#include "report/study/cost-series.h"
#include "report/study/median-curve.h"

#include <math.h>

static void assert_point(const IpsaMedianCurve *curve, size_t index, IpsaMedianPoint expected)
{
    const IpsaMedianPoint *point = &g_array_index(curve->points, IpsaMedianPoint, index);
    g_assert_cmpfloat(point->x, ==, expected.x);
    g_assert_cmpfloat_with_epsilon(point->median, expected.median, 1e-14);
    g_assert_cmpfloat_with_epsilon(point->low, expected.low, 1e-14);
    g_assert_true(point->high == expected.high || fabs(point->high - expected.high) < 1e-14);
    g_assert_cmpuint(point->running, ==, expected.running);
}

static void test_band_of_runs_that_end_apart(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 5\n");
    made_steps(&made, 0, 0, (int[]){1, 2, 3, 5, DIVERGES});
    made_curve(made_row(&made, 0, 0, 0), (double[]){8, 1}, 2, 1);
    made_curve(made_row(&made, 0, 1, 0), (double[]){9, 4, 0.5}, 3, 1);
    made_curve(made_row(&made, 0, 2, 0), (double[]){7, 5, 3, 0.75}, 4, 1);
    made_curve(made_row(&made, 0, 3, 0), (double[]){6, 6, 5, 4, 2, 0.25}, 6, 1);
    made_curve(made_row(&made, 0, 4, 0), (double[]){10, 1e200}, 2, 1);
    made.view.study.band = IPSA_BAND_RANGE;
    g_auto(IpsaMedianCurve) range = ipsa_median_curve(&made.study, &made.view, 0, 0);
    assert_point(&range, 2, (IpsaMedianPoint){3, 3, 0.5, INFINITY, 3});

    made.view.study.band = IPSA_BAND_QUARTILES;
    g_auto(IpsaMedianCurve) curve = ipsa_median_curve(&made.study, &made.view, 0, 0);
    g_assert_cmpuint(curve.points->len, ==, 4);
    assert_point(&curve, 0, (IpsaMedianPoint){1, 8, 7, 9, 5});
    assert_point(&curve, 1, (IpsaMedianPoint){2, 5, 4, 6, 5});
    assert_point(&curve, 2, (IpsaMedianPoint){3, 3, 1, 5, 3});
    assert_point(&curve, 3, (IpsaMedianPoint){4, 1, 0.75, 4, 2});

    made.view.study.band = IPSA_BAND_RANGE;
    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    const IpsaFigure *figure = panels->pdata[0];
    assert_holds(figure->note.text, "`A`: 1 of 5 failed. 5 of 10 runs are done.");
    g_assert_cmpfloat(ipsa_figure_fit(figure, 1).y.high, <, 100);
}

static void test_median_ends_where_half_have_failed(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 3\n");
    made_steps(&made, 0, 0, (int[]){3, DIVERGES, DIVERGES});
    made_curve(made_row(&made, 0, 0, 0), (double[]){4, 3, 2, 1}, 4, 1);
    made_curve(made_row(&made, 0, 1, 0), (double[]){4, 9}, 2, 1);
    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    const IpsaPoint *median = ipsa_layer_points(layer_named(panels->pdata[0], "A"));
    g_assert_cmpfloat(median[1].y, ==, 9);
    g_assert_true(isnan(median[2].y) && isnan(median[3].y));
}

static void test_limits_where_every_run_diverges(void)
{
    g_auto(MadeStudy) made = made_study("");
    for (size_t run = 0; run < 2; run++) {
        made_steps(&made, 0, run, (int[]){DIVERGES});
        made_curve(made_row(&made, 0, 0, run), (double[]){5, 1e6, 1e20, 1e100, 1e300}, 5, 1);
    }
    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    const IpsaFigure *figure = panels->pdata[0];
    const IpsaLimits limits = ipsa_figure_fit(figure, 1);
    g_assert_true(limits.y.low < 5 && limits.y.high > 1e10 && limits.y.high < 1e11);
    g_assert_true(limits.x.high > 3 && limits.x.high < 4);
    assert_holds(figure->note.text, "Values beyond 10^{10} are off the scale.");

    made.view.plots[IPSA_PLOT_CURVES].limits.x = (IpsaInterval){3, 4};
    g_autoptr(GPtrArray) chosen = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    g_assert_cmpfloat(ipsa_figure_fit(chosen->pdata[0], 1).y.high, >, 1e100);
}

static void test_band_against_time(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 3\n[view]\nagainst = time\n");
    made_steps(&made, 0, 0, (int[]){2, 2, 2});
    for (size_t i = 0; i < 3; i++)
        made_curve(made_row(&made, 0, i, 0), (double[]){16, 4, 1}, 3, exp2((double)i));
    /* After 2 s the quickest has ended at 1, and the slowest is halfway from 16 to 4. */
    g_auto(IpsaMedianCurve) curve = ipsa_median_curve(&made.study, &made.view, 0, 0);
    assert_point(&curve, 1, (IpsaMedianPoint){2, 4, 2.5, 6, 3});
}

static void test_a_panel_for_each_case(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nvary = m\nvalues = 1:20\n");
    g_autoptr(GPtrArray) all = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    g_assert_cmpuint(all->len, ==, IPSA_MOST_CASE_PANELS);
    assert_holds(((IpsaFigure *)all->pdata[all->len - 1])->note.text, "4 more cases");
    made.view.study.cases = "20, 3";
    g_autoptr(GPtrArray) two = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_CURVES);
    g_assert_cmpuint(two->len, ==, 2);
    g_assert_cmpstr(((IpsaFigure *)two->pdata[0])->title.text, ==, "m = 20");
    made.view.study.cases = "m = 21";
    g_assert_false(
        ipsa_study_figure_check(made.study.experiment, &made.view, IPSA_PLOT_CURVES, NULL));
}

static void test_slope_leaves_out_what_was_not_solved(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 2\nvary = m\nvalues = [80 40 20 10]\n");
    made_steps(&made, 0, 0, (int[]){900, FALLS_SHORT});
    made_steps(&made, 1, 0, (int[]){1600, 1700});
    made_steps(&made, 2, 0, (int[]){390, 400});
    made_steps(&made, 3, 0, (int[]){100, 110});
    g_auto(IpsaCostSeries) series = ipsa_cost_series(&made.study, &made.view.study, 0);
    g_assert_cmpfloat_with_epsilon(series.slope, 1.9870023957335257, 1e-13);
    g_assert_cmpfloat_with_epsilon(series.factor, 1.0631806439533962, 1e-12);

    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_COST);
    const IpsaLayer *line = layer_named(panels->pdata[0], "A, slope 1.99");
    g_assert_cmpfloat(ipsa_layer_points(line)[1].x, ==, 40);
    assert_holds(((IpsaFigure *)panels->pdata[0])->note.text, "`A`: 1 of 8 unsolved.");
}

static void test_cost_keeps_off_overflow(void)
{
    g_auto(MadeStudy) made =
        made_study("[study]\nvary = m\nvalues = [1 2 4]\n[view]\ncost = error\n");
    static const double errors[] = {1, 0.125, 1e200};
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++) {
        made_steps(&made, i, 0, (int[]){10});
        made_row(&made, i, 0, 0)->error = errors[i];
    }
    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_COST);
    const IpsaFigure *figure = panels->pdata[0];
    g_assert_nonnull(layer_named(figure, "A, slope −3.00"));
    g_assert_cmpfloat(ipsa_figure_fit(figure, 1).y.high, <, 10);
    assert_holds(figure->note.text, "1 off the scale");
}

static void test_profile(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 9\n");
    made_steps(&made, 0, 0, (int[]){10, 30, 5, DIVERGES, FALLS_SHORT, 20, 0, 8, 1});
    made_steps(&made, 0, 1, (int[]){20, 10, 5, 700, DIVERGES, 40, 0, FALLS_SHORT, PENDING});
    /* Ratios of A: 1 3 1 ∞ ∞ 1 1 1; of B: 2 1 1 1 ∞ 2 1 ∞. */
    g_autofree char *csv = ipsa_study_figure_csv(&made.study, &made.view, IPSA_PLOT_PROFILE);
    g_assert_cmpstr(
        csv, ==, "run,ratio,fraction,problems\nA,1,0.625,8\nA,3,0.75,8\nB,1,0.5,8\nB,2,0.75,8\n");
    g_autoptr(GPtrArray) panels = ipsa_study_figures(&made.study, &made.view, IPSA_PLOT_PROFILE);
    const IpsaPoint *stairs = ipsa_layer_points(layer_named(panels->pdata[0], "B"));
    g_assert_true(stairs[1].x == 2 && stairs[1].y == 0.5 && stairs[2].x == 2 &&
                  stairs[2].y == 0.75);
    g_assert_cmpfloat(stairs[3].x, >, 3);
}

/* Before any row is done, and after all have failed. */
static void test_every_format_without_results(void)
{
    g_auto(MadeStudy) made = made_study("[study]\nrepeats = 2\nvary = m\nvalues = [1 2]\n");
    g_autoptr(IpsaDocument) document = ipsa_document_copy(made.study.experiment->document);
    const IpsaSubject subject = {.document = document, .study = &made.study};
    for (size_t round = 0; round < 2; round++) {
        for (IpsaPlot plot = IPSA_PLOT_CURVES; plot <= IPSA_PLOT_PROFILE; plot++) {
            ipsa_document_set(document, ipsa_document_ensure(document, IPSA_SECTION_VIEW), "figure",
                              ipsa_plot_names[plot]);
            for (IpsaOutputFormat format = 0; ipsa_output_suffixes[format]; format++) {
                g_autoptr(GBytes) file = ipsa_subject_render(&subject, format, NULL, NULL, NULL);
                g_assert_cmpuint(g_bytes_get_size(file), >, 20);
            }
        }
        for (size_t i = 0; i < 4; i++)
            made_steps(&made, i / 2, i % 2, (int[]){DIVERGES, DIVERGES});
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/study-figures/band-of-runs-that-end-apart", test_band_of_runs_that_end_apart);
    g_test_add_func("/study-figures/median-ends-where-half-have-failed",
                    test_median_ends_where_half_have_failed);
    g_test_add_func("/study-figures/band-against-time", test_band_against_time);
    g_test_add_func("/study-figures/a-panel-for-each-case", test_a_panel_for_each_case);
    g_test_add_func("/study-figures/slope-leaves-out-what-was-not-solved",
                    test_slope_leaves_out_what_was_not_solved);
    g_test_add_func("/study-figures/cost-keeps-off-overflow", test_cost_keeps_off_overflow);
    g_test_add_func("/study-figures/limits-where-every-run-diverges",
                    test_limits_where_every_run_diverges);
    g_test_add_func("/study-figures/profile", test_profile);
    g_test_add_func("/study-figures/every-format-without-results",
                    test_every_format_without_results);
    return g_test_run();
}
