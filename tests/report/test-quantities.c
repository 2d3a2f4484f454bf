/* Figures of the user's own quantities. */
#include "plot/range.h"
#include "report/abscissa.h"
#include "report/scene.h"
#include "report/value-text.h"

#define STUDY HALVING_PROBLEM "[run A]\n" HALVING
#define PLOTTED(value, view) STUDY "[quantity q]\nvalue = " value "\n[view]\nquantity = q\n" view

/* Its steps are those of HALVING, with two calls of Jg where that has one. */
#define WASTEFUL                                                                                   \
    "[method wasteful]\nw = Jg(x, mu)\nxnext = (w + Jg(x, mu))/2\n[run B]\nmethod = wasteful\nmu " \
    "= 1\n"

static IpsaFigure *first_plot(const Scene *scene)
{
    return ipsa_quantity_figure(scene->snapshot, &scene->view, IPSA_PLOT_ERROR, NULL);
}

static void test_scale_suits_the_values(void)
{
    static const struct {
        const char *preset;
        gboolean log;
        const char *foot_marks;
    } cases[] = {
        {PLOTTED("norm(x)", ""), TRUE, NULL},
        {PLOTTED("x(2) - 1", ""), FALSE, NULL},
        {PLOTTED("0*x(2)", ""), FALSE, NULL},
        {PLOTTED("max(x(2) - 1, 0)", ""), TRUE, "0 as computed"},
        {PLOTTED("max(x(2) - 1.5, -1e-16)", ""), TRUE, "negative"},
        {PLOTTED("x(2) - 1", "error-scale = log\n"), TRUE, "0 or negative"},
        {PLOTTED("norm(x)", "error-y-limits = 0 3\n"), FALSE, NULL},
        {STUDY "[view]\nerror-scale = linear\nerror-y-limits = -1 6\n", FALSE, NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Scene) scene = scene_run(cases[i].preset);
        g_autoptr(IpsaFigure) figure = first_plot(&scene);
        const IpsaLayer *key = layer_of_kind(figure, IPSA_LAYER_MARKS);
        g_assert_cmpint(figure->y.log, ==, cases[i].log);
        g_assert_cmpstr(key ? key->label.text : NULL, ==, cases[i].foot_marks);
    }
}

static void test_negative_values_are_within_the_limits(void)
{
    g_auto(Scene) scene = scene_run(PLOTTED("x(2) - 1e9", ""));
    g_autoptr(IpsaFigure) figure = first_plot(&scene);
    const IpsaPoint first = *ipsa_layer_points(layer_named(figure, "A"));
    g_assert_cmpfloat(first.x, ==, 2);
    g_assert_cmpfloat(first.y, ==, 2 - 1e9);
    const IpsaInterval y = ipsa_figure_fit(figure, 1).y;
    g_assert_cmpfloat_with_epsilon(y.low, -1e9 - 0.1, 0.01);
    g_assert_cmpfloat_with_epsilon(y.high, -1e9 + 2.1, 0.01);
}

static void test_missing_curves_are_explained(void)
{
    g_auto(Scene) lacking = scene_run(PLOTTED("mu", WASTEFUL));
    g_autoptr(IpsaFigure) of_mu = first_plot(&lacking);
    g_assert_cmpuint(layer_named(of_mu, "A (has no mu)")->points->len, ==, 0);
    g_assert_cmpuint(layer_named(of_mu, "B")->points->len, ==, 10);

    g_auto(Scene) uncalled = scene_run(STUDY WASTEFUL "[view]\nagainst = calls Jf\n");
    g_autoptr(IpsaFigure) against_jf = first_plot(&uncalled);
    g_assert_cmpuint(layer_named(against_jf, "B (never calls Jf)")->points->len, ==, 0);

    g_auto(Scene) infinite = scene_run(PLOTTED("1/(0*x(1))", ""));
    g_autoptr(IpsaFigure) of_nothing = first_plot(&infinite);
    g_assert_nonnull(layer_named(of_nothing, "A (no finite value)"));
}

static void test_against_calls(void)
{
    g_auto(Scene) scene = scene_run(STUDY WASTEFUL "[view]\nagainst = calls:Jg\n");
    g_autoptr(IpsaFigure) figure = first_plot(&scene);
    g_assert_cmpstr(figure->x.label.text, ==, "Calls of `Jg`");
    for (int steps = 0; steps <= 10; steps++) {
        g_assert_cmpfloat(ipsa_layer_points(layer_named(figure, "A"))[steps].x, ==, steps);
        g_assert_cmpfloat(ipsa_layer_points(layer_named(figure, "B"))[steps].x, ==, 2 * steps);
    }
    /* From 8 to 9 calls, A goes from x₉ to x₁₀, and B from x₅, which is drawn from x₄. */
    IpsaCapture capture = {0};
    ipsa_abscissa_focus(scene.snapshot, &scene.view, 0, (IpsaInterval){8, 9}, &capture);
    g_assert_cmpuint(capture.first, ==, 4);
    g_assert_cmpuint(capture.last, ==, 10);
    g_autofree char *csv = scene_render(&scene, IPSA_OUTPUT_CSV);
    assert_holds(csv, "run,n,calls_Jg,error\nA,1,0,5\n");
    assert_holds(csv, "\nB,3,4,1.25\n");
}

#define RATED(view)                                                                                \
    PLANE "solution = 0\n[upper]\nkind = squared-norm\n[run A]\nmethod = psa\nlambda = 1/n\nbeta " \
          "= n\n[quantity q]\nvalue = norm(x)^2\n[view]\nsecond-quantity = q\nrates = yes\n" view

static void test_rates_need_a_log_axis(void)
{
    /* Here xₙ = x₁/n. */
    g_auto(Scene) log = scene_run(RATED(""));
    g_autoptr(IpsaFigure) rated =
        ipsa_quantity_figure(log.snapshot, &log.view, IPSA_PLOT_SECOND, NULL);
    assert_holds(layer_of_kind(rated, IPSA_LAYER_GUIDE)->caption.text, "n^{−2");

    g_auto(Scene) linear = scene_run(RATED("second-scale = linear\n"));
    g_autoptr(IpsaFigure) plain =
        ipsa_quantity_figure(linear.snapshot, &linear.view, IPSA_PLOT_SECOND, NULL);
    g_assert_null(layer_of_kind(plain, IPSA_LAYER_GUIDE));
}

static void test_two_quantities_side_by_side(void)
{
    g_auto(Scene) scene = scene_run(
        STUDY
        "[quantity q]\nvalue = x(2) - 1e9\nlabel = 50% & $x_1$ `a`\n[view]\nsecond-quantity = q\n");
    g_assert_cmpfloat(scene.view.page.size.width, ==, 175);
    g_autofree char *csv = scene_render(&scene, IPSA_OUTPUT_CSV);
    assert_holds(csv, "run,n,error,q\nA,1,5,\nA,2,2.5,-999999998\n");

    g_autofree char *tex = scene_render(&scene, IPSA_OUTPUT_TEX);
    assert_holds(tex, "ylabel={50\\% \\& \\$x\\_1\\$ \\textasciigrave{}a\\textasciigrave{}, "
                      "measured from $-10^{9}$}");
    /* The values 2, 1 and 0.5 stand at their ticks. */
    assert_holds(tex, "ytick={4.3675,27.1393,49.911,72.6828,95.4545},\n"
                      "  yticklabels={{$0.0$},{$0.5$},{$1.0$},{$1.5$},{$2.0$}}");
    assert_holds(tex, "(2,95.4545) (3,49.911) (4,27.1393)");
    const char *entry = strstr(tex, "\\addlegendentry{{A}}");
    g_assert_null(strstr(entry + 1, "\\addlegendentry"));
}

static void test_values_of_names(void)
{
    static const double entries[] = {3, -4, 0, 12, 0, 0}, third = 1 / 3.0, tiny = -1e-7;
    static const struct {
        size_t rows, cols;
        const double *data;
        const char *text;
    } cases[] = {
        {1, 1, &third, "0.3333333333333333"},
        {1, 1, &tiny, "−1×10^{−7}"},
        {1, 1, NULL, "not set"},
        {2, 1, entries, "2 × 1, norm 5: 3, −4"},
        {3, 2, entries, "3 × 2, Frobenius norm 13: 3, −4; 0, 12, …"},
        {0, 1, entries, "0 × 1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = ipsa_value_mathematics(cases[i].rows, cases[i].cols, cases[i].data);
        g_assert_cmpstr(text, ==, cases[i].text);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quantities/scale-suits-the-values", test_scale_suits_the_values);
    g_test_add_func("/quantities/negative-values-are-within-the-limits",
                    test_negative_values_are_within_the_limits);
    g_test_add_func("/quantities/missing-curves-are-explained", test_missing_curves_are_explained);
    g_test_add_func("/quantities/against-calls", test_against_calls);
    g_test_add_func("/quantities/rates-need-a-log-axis", test_rates_need_a_log_axis);
    g_test_add_func("/quantities/two-quantities-side-by-side", test_two_quantities_side_by_side);
    g_test_add_func("/quantities/values-of-names", test_values_of_names);
    return g_test_run();
}
