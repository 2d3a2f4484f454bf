#include <math.h>

#include "base/file.h"
#include "report/latex.h"
#include "report/open.h"
#include "report/scene.h"
#include "report/table.h"

#include <glib/gstdio.h>

/* xₙ = x₁/n, so the error after 200 steps is √5/201. */
#define HARMONIC "method = psa\nlambda = 1/n\nbeta = n\n"
#define HOSTILE                                                                                    \
    PLANE "solution = 0\ntarget = 0.1\n[upper]\nkind = squared-norm\n"                             \
          "[run 50% & $x_1$]\n" HARMONIC "[run =1+1]\n" HARMONIC

static void test_latex_labels(void)
{
    static const struct {
        const char *text;
        gboolean mathematics;
        const char *latex;
    } cases[] = {
        {"50% & $x_1$ #2", FALSE, "50\\% \\& \\$x\\_1\\$ \\#2"},
        {"\\input{a}^~", FALSE,
         "\\textbackslash{}input\\{a\\}\\textasciicircum{}\\textasciitilde{}"},
        {"[a]--", FALSE, "{[}a{]}{-}{-}"},
        {"αₙ ≠ 1", FALSE, "\\ensuremath{{\\alpha}}\\textsubscript{n} \\ensuremath{{\\neq}} 1"},
        {"Théra", FALSE, "Th\\'{e}ra"},
        {"漢", FALSE, "{\\ifdefined\\Umathcode 漢\\else[U+6F22]\\fi}"},
        {"Error ‖x_n − x̄‖", TRUE, "Error $\\|x_{n} - \\bar{x}\\|$"},
        {"S_f (shadow)", TRUE, "$S_{f}$ (shadow)"},
        {"for n ≥ 1,000", TRUE, "for $n \\geq  1{,}000$"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup(cases[i].text);
        g_autoptr(GString) latex = g_string_new(NULL);
        ipsa_latex_append(latex, &(IpsaLabel){text, cases[i].mathematics});
        g_assert_cmpstr(latex->str, ==, cases[i].latex);
    }
}

static void test_table_in_three_forms(void)
{
    g_auto(Scene) scene = scene_run(HOSTILE);
    g_autofree char *text = ipsa_table_write(scene.snapshot, IPSA_TABLE_TEXT);
    assert_holds(text, "\n50% & $x_1$  finished    200  1.1e-2            22  n^-1");
    g_autofree char *latex = ipsa_table_write(scene.snapshot, IPSA_TABLE_LATEX);
    assert_holds(
        latex, "\\midrule\n50\\% \\& \\$x\\_1\\$ & finished & 200 & $1.1\\times 10^{-2}$ & 22 & ");
    g_autofree char *csv = ipsa_table_write(scene.snapshot, IPSA_TABLE_CSV);
    assert_holds(csv, "\n50% & $x_1$,finished,200,0.0111247163059");
    assert_holds(csv, "\n\"'=1+1\",finished,");
}

static void test_table_claims_no_more_than_is_known(void)
{
    g_auto(Scene) scene =
        scene_run(PLANE DISC_PROBLEM "[run A]\nmethod = psa\nlambda = 1\nbeta = 100\n"
                                     "[run P]\nmethod = passty\nlambda = 1/n\n");
    g_autoptr(IpsaTable) table = ipsa_table_new(scene.snapshot);
    g_assert_true(g_str_has_prefix(table->rows[0].cells[IPSA_COLUMN_ERROR].text, "< "));
    g_assert_true(g_str_has_suffix(table->rows[1].cells[IPSA_COLUMN_ERROR].text, " (residual)"));
}

/* Every point with x₁ = 0 is a solution, so there is no x̄. The factors 1/(1 + λₙ) of x₁ have the
 * product 0 for λ = 1, and π/sinh π for λ = 1/n². */
static void test_a_stall_meets_no_target(void)
{
    g_auto(Scene) scene = scene_run("[experiment]\nformat = 1\ndimension = 2\niterations = 2000\n"
                                    "x0 = 1\ntolerance = 1e-6\n"
                                    "[upper]\nkind = squared-norm\non = 1\n"
                                    "[run A]\nmethod = psa\nlambda = 1\nbeta = n\n"
                                    "[run B]\nmethod = psa\nlambda = 1/n^2\nbeta = n^2\n");
    const IpsaResult *results = scene.snapshot->results;
    g_assert_cmpint(results[0].steps_to_target, ==, 20); /* 2⁻²⁰ < 10⁻⁶ */
    g_assert_false(results[0].stalled);
    g_assert_cmpint(results[1].status, ==, IPSA_STATUS_CONVERGED);
    g_assert_cmpfloat_with_epsilon(results[1].x[0], G_PI / sinh(G_PI), 1e-3);
    g_assert_true(results[1].stalled);
    g_assert_cmpint(results[1].steps_to_target, ==, -1);
    g_assert_cmpint(results[1].rate.kind, ==, IPSA_RATE_NONE);
    g_autoptr(IpsaTable) table = ipsa_table_new(scene.snapshot);
    assert_holds(table->headings.cells[IPSA_COLUMN_TARGET].text, "step length");
    g_assert_cmpstr(table->rows[0].cells[IPSA_COLUMN_STATUS].text, ==, "converged (step length)");
    g_assert_cmpstr(table->rows[1].cells[IPSA_COLUMN_STATUS].text, ==, "stalled");
}

static void test_no_rate_where_the_steps_are_summable(void)
{
    g_auto(Scene) scene = scene_run("[experiment]\nformat = 1\ndimension = 2\niterations = 1000\n"
                                    "x0 = 1\nsolution = 0\n[upper]\nkind = squared-norm\n"
                                    "[run A]\nmethod = psa\nlambda = 1/n\nbeta = n\n"
                                    "[run B]\nmethod = psa\nlambda = n^-1.0001\nbeta = n^2\n");
    g_assert_cmpstr(scene.snapshot->results[0].rate.plain, ==, "n^-1");
    g_assert_cmpstr(scene.snapshot->results[1].rate.plain, ==, "");
}

static void test_curves_as_csv_and_pgfplots(void)
{
    g_auto(Scene) scene = scene_run(HOSTILE "[view]\nfigure = both\nerror-title = A & B\n");
    g_autofree char *csv = scene_render(&scene, IPSA_OUTPUT_CSV);
    assert_holds(csv, "run,n,error,x1,x2,z1,z2\n50% & $x_1$,1,2.2360679774997898,-1,2,,\n");
    assert_holds(csv, "\n\"'=1+1\",201,0.0111247163059");
    g_autofree char *tex = scene_render(&scene, IPSA_OUTPUT_TEX);
    assert_holds(tex, "\\addlegendentry{{50\\% \\& \\$x\\_1\\$}}");
    assert_holds(tex, "{A \\& B}");
    assert_holds(tex, "(1,2.23606798) (2,1.11803399)");
    assert_holds(tex, "{(b)}");
}

/* tests/pgfplots compiles such figures. */
static void test_narrow_axis_survives_texs_arithmetic(void)
{
    static const char *const cases[][2] = {
        {"error-x-limits = 1000000 1000010",
         "xtick={0,20,40,60,80,100},\n  xticklabels={{$1000000$},{$1000002$},"},
        /* 100·ln(199/198)/ln(200/198) */
        {"log-n = yes\nerror-x-limits = 198 200",
         "xtick={0,50.1256,100},\n  xticklabels={{$198$},{$199$},{$200$}}"},
        {"log-n = yes\nerror-x-limits = 10 100", "xmode=log, xmin=10, xmax=100,"},
        {"error-y-limits = 1e-300 1e300", "ymode=normal, ymin=0, ymax=100,"},
        {"error-y-limits = 1.000000001 1.000000002", ", measured from $1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *preset = g_strconcat(HOSTILE "[view]\n", cases[i][0], NULL);
        g_auto(Scene) scene = scene_run(preset);
        g_autofree char *tex = scene_render(&scene, IPSA_OUTPUT_TEX);
        assert_holds(tex, cases[i][1]);
    }
}

/* Shading makes a picture within the vector files. */
static void test_same_bytes_each_time(void)
{
    static const char preset[] = PLANE "solution = 0\n[lower]\nkind = smooth\nphi = sum(x.^4)\n"
                                       "[run]\n" HARMONIC "[view]\nfigure = both\nsize = 400x200\n";
    g_auto(Scene) first = scene_run(preset);
    g_auto(Scene) second = scene_run(preset);
    const IpsaSubject subjects[] = {{first.experiment->document, .snapshot = first.snapshot},
                                    {second.experiment->document, .snapshot = second.snapshot}};
    for (IpsaOutputFormat format = 0; ipsa_output_suffixes[format]; format++) {
        g_autoptr(GBytes) one = ipsa_subject_render(&subjects[0], format, NULL, NULL, NULL);
        g_autoptr(GBytes) other = ipsa_subject_render(&subjects[1], format, NULL, NULL, NULL);
        g_assert_true(g_bytes_equal(one, other));
    }
}

static void test_picture_opens_as_its_preset(void)
{
    g_auto(Scene) scene = scene_run(HOSTILE "[view]\nsize = 200x150\n");
    const IpsaSubject subject = {scene.experiment->document, .snapshot = scene.snapshot};
    g_autofree char *folder = g_dir_make_tmp("ipsa-XXXXXX", NULL);
    for (IpsaOutputFormat format = IPSA_OUTPUT_PNG; format <= IPSA_OUTPUT_PDF; format++) {
        g_autofree char *path = g_strconcat(folder, "/figure.", ipsa_output_suffixes[format], NULL);
        g_autoptr(GBytes) file = ipsa_subject_render(&subject, format, path, NULL, NULL);
        g_assert_true(
            ipsa_file_replace(path, g_bytes_get_data(file, NULL), g_bytes_get_size(file), NULL));
        gboolean picture = FALSE;
        g_autoptr(GError) error = NULL;
        g_autoptr(IpsaDocument) opened = ipsa_open_preset(path, NULL, &picture, &error);
        g_assert_true(picture);
        if (format == IPSA_OUTPUT_PDF)
            assert_holds(error->message, "figure.pdf: this picture carries no preset");
        else
            g_assert_true(ipsa_document_equal(opened, scene.experiment->document));
        g_remove(path);
    }
    g_rmdir(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/output/latex-labels", test_latex_labels);
    g_test_add_func("/output/table-in-three-forms", test_table_in_three_forms);
    g_test_add_func("/output/table-claims-no-more-than-is-known",
                    test_table_claims_no_more_than_is_known);
    g_test_add_func("/output/stall", test_a_stall_meets_no_target);
    g_test_add_func("/output/summable-steps", test_no_rate_where_the_steps_are_summable);
    g_test_add_func("/output/curves-as-csv-and-pgfplots", test_curves_as_csv_and_pgfplots);
    g_test_add_func("/output/narrow-axis-survives-texs-arithmetic",
                    test_narrow_axis_survives_texs_arithmetic);
    g_test_add_func("/output/same-bytes-each-time", test_same_bytes_each_time);
    g_test_add_func("/output/picture-opens-as-its-preset", test_picture_opens_as_its_preset);
    return g_test_run();
}
