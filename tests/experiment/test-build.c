#include <glib/gstdio.h>

#include "engine/written/written.h"
#include "experiment/support.h"
#include "preset/scratch.h"

static GPtrArray *faults_of(IpsaDocument *document)
{
    GPtrArray *diagnostics = ipsa_diagnostics_new();
    g_assert_null(ipsa_experiment_build(document, NULL, NULL, diagnostics));
    ipsa_document_free(document);
    return diagnostics;
}

static void test_every_error_has_its_place(void)
{
    g_autoptr(GPtrArray) faults =
        faults_of(document_of("[experiment]\ndimension = 2\niteratons = 5\nx0 = [1 2 3]\n"
                              "[upper]\nkind = affine\nA = eye(3)\n"
                              "[run slow]\nalpha = 0.1 +\nlamda = 1/n\nbeta = n\n",
                              NULL));
    g_assert_cmpuint(faults->len, ==, 5);
    g_assert_cmpuint(find_diagnostic(faults, "[experiment] iteratons", "iterations")->line, ==, 3);
    g_assert_cmpuint(find_diagnostic(faults, "[experiment] x0", "1×3")->line, ==, 4);
    g_assert_cmpuint(find_diagnostic(faults, "[upper] A", "3×3")->line, ==, 7);
    g_assert_cmpuint(find_diagnostic(faults, "[run slow] alpha", "")->line, ==, 9);

    g_autofree char *line = ipsa_diagnostic_format(faults->pdata[4], "a.ipsa");
    g_assert_cmpstr(line, ==,
                    "a.ipsa:10: error: [run slow] lamda: unknown key; did you mean “lambda”?");
}

static void test_refusals(void)
{
    static const char *const rows[][3] = {
        {"experiment.dimension=", "[experiment] dimension", "number of unknowns"},
        {"experiment.dimension=2.5", "[experiment] dimension", "whole number"},
        {"experiment.dimension=0", "[experiment] dimension", "at least 1"},
        {"experiment.dimension=1e9", "[experiment] dimension", "limit"},
        {"experiment.dimension=2*d", "[experiment] dimension", "itself"},
        {"experiment.iterations=inf", "[experiment] iterations", "limit"},
        {"experiment.iterations=-1", "[experiment] iterations", "less than 0"},
        {"experiment.tolerance=[1 2]", "[experiment] tolerance", "one number"},
        {"experiment.x1=[1 1 0/0 1 1]", "[experiment] x1", "entry 3"},
        {"define.n=4", "[define] n", "step number"},
        {"run.method=ispa", "[run paper] method", "“ipsa”"},
        {"run.λ=1", "[run paper] λ", "“lambda”"},
        {"run.beta=", "[run paper] beta", "needs this schedule"},
        {"run.hidden=maybe", "[run paper] hidden", "true or false"},
        {"sweep.z=a", "[sweep] z", "unknown key"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GPtrArray) faults = faults_of(document_of(PAPER, rows[i][0], NULL));
        g_assert_cmpint(find_diagnostic(faults, rows[i][1], rows[i][2])->severity, ==,
                        IPSA_SEVERITY_ERROR);
    }
}

/* The point of 3x + 4y ≥ 10 nearest to 0 is (1.2, 1.6). The resolvent of half the squared distance
 * goes half way there. */
static void test_inequalities_with_at_least(void)
{
    static const struct {
        const char *part;
        double share;
    } rows[] = {
        {"[set]\nkind = halfspace\na = [3; 4]\n", 1},
        {"[set]\nkind = halfspace\na = 1\nmap = [3 0; 0 4]\n", 1},
        {"[set]\nkind = polyhedron\nA = sparse([3 4; 6 8])\n", 1},
        {"[lower]\nkind = squared-distance\nto = polyhedron\nA = [3 4]\n", 0.5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autofree char *text =
            g_strconcat("[experiment]\ndimension = 2\n[run]\nmethod = psa\nlambda = 1\nbeta = 1\n",
                        rows[i].part, "b = 10\nsense = >=\n", NULL);
        g_autoptr(IpsaExperiment) experiment = experiment_of(text, NULL);
        g_autoptr(IpsaSolver) solver = solver_after(experiment, 0, 1);
        const double *x = ipsa_solver_iterate(solver)->x;
        g_assert_cmpfloat_with_epsilon(x[0], 1.2 * rows[i].share, 1e-9);
        g_assert_cmpfloat_with_epsilon(x[1], 1.6 * rows[i].share, 1e-9);
    }
}

static void test_a_faulty_definition_is_blamed_once(void)
{
    g_autoptr(GPtrArray) faults = faults_of(
        document_of(PAPER "[define]\na = 1 +\nb = 2*a\n", "run.alpha=b", "upper.q=a", NULL));
    g_assert_cmpuint(faults->len, ==, 1);
    find_diagnostic(faults, "[define] a", "");
}

static void test_a_leftover_schedule_is_only_a_warning(void)
{
    g_autoptr(IpsaDocument) document = document_of(PAPER, "run.method=PSA", NULL);
    g_autoptr(GPtrArray) diagnostics = ipsa_diagnostics_new();
    g_autoptr(IpsaExperiment) experiment = ipsa_experiment_build(document, NULL, NULL, diagnostics);
    g_assert_cmpstr(experiment->runs[0].setup.method->name, ==, "psa");
    find_diagnostic(diagnostics, "[run paper] alpha", "ignored");
}

static void test_defaults_and_start_points(void)
{
    g_autoptr(IpsaExperiment) experiment =
        experiment_of("[experiment]\ndimension = 2*m\nx0 = 1\nx1 = v\n"
                      "[define]\nm = 1\nv = (1:d) + 1\n"
                      "[run]\nmethod = passty\nlambda = 1\n"
                      "[run]\nmethod = passty\nlambda = 1\nx0 = 7\nhidden = yes\n",
                      NULL);
    g_assert_cmpuint(experiment->dimension, ==, 2);
    g_assert_cmpuint(experiment->iterations, ==, IPSA_DEFAULT_ITERATIONS);
    g_assert_cmpfloat(experiment->target, ==, IPSA_DEFAULT_TARGET);
    g_assert_cmpfloat(experiment->runs[0].setup.x0[1], ==, 1);
    g_assert_cmpfloat(experiment->runs[0].setup.x1[1], ==, 3);
    g_assert_cmpfloat(experiment->runs[1].setup.x1[1], ==, 7);
    g_assert_cmpstr(experiment->runs[1].label, ==, "Run 2");
    g_assert_true(experiment->runs[1].hidden);
}

static void test_the_problem_is_reused(void)
{
    static const struct {
        const char *assignment;
        gboolean reused;
    } edits[] = {
        {"run.alpha=0.05", TRUE},
        {"experiment.x0=2", TRUE},
        {"experiment.iterations=9", TRUE},
        {"define.a=0.2", TRUE},
        {"view.log-n=yes", TRUE},
        {"experiment.title=Mine", TRUE},
        {"define.s=2", FALSE},
        {"lower.radius=3", FALSE},
        {"experiment.seed=4", FALSE},
        {"define.noise=rand(1)", TRUE},
    };
    g_autoptr(IpsaDocument) document = document_of(
        PAPER "[define]\nnoise = 0\na = 0.1\ns = 1\nq = s*randn(d, 1)\n", "upper.q=q", NULL);
    g_autoptr(IpsaExperiment) before = build(document, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(IpsaDocument) edited = ipsa_document_copy(document);
        edit(edited, edits[i].assignment);
        g_autoptr(IpsaExperiment) after = build(edited, before);
        g_autoptr(IpsaExperiment) afresh = build(edited, NULL);
        g_assert_cmpint(after->problem == before->problem, ==, edits[i].reused);

        g_autoptr(IpsaSolver) a = solver_after(after, 0, 5);
        g_autoptr(IpsaSolver) b = solver_after(afresh, 0, 5);
        assert_same_vector(5, ipsa_solver_iterate(a)->x, ipsa_solver_iterate(b)->x);
    }
}

static void test_a_changed_data_file_is_read_again(void)
{
    g_autofree char *folder = g_dir_make_tmp("ipsa-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "q.csv", NULL);
    g_autoptr(IpsaDocument) document =
        document_of(PAPER "[define]\nq = load(\"q.csv\")\n", "upper.q=q", NULL);
    ipsa_document_set_folder(document, folder);

    g_assert_true(g_file_set_contents(path, "1,2,3,4,5\n", -1, NULL));
    g_autoptr(IpsaExperiment) first = build(document, NULL);
    g_autoptr(IpsaExperiment) second = build(document, first);
    g_assert_true(second->problem == first->problem);

    g_assert_true(g_file_set_contents(path, "1,2,3,4,60\n", -1, NULL));
    g_autoptr(IpsaExperiment) third = build(document, second);
    const IpsaPart *term = ipsa_problem_part(third->problem, IPSA_ROLE_UPPER, 0);
    g_assert_cmpfloat(ipsa_part_value(term, "q")->data[4], ==, 60);
    g_remove(path);
    g_rmdir(folder);
}

/* The second build takes the values over from the first, and loads nothing. */
static void test_a_data_file_warns_where_it_is_loaded(void)
{
    const char *path = scratch_write("A.csv", "0,1\n2.5,3\n", -1);
    g_autofree char *text = g_strdup_printf(
        HALVING "[define]\nA = load('%s')\nB = load('%s', 'header')\n[script]\nC = load('%s')\n",
        path, path, path);
    g_autoptr(IpsaDocument) document = document_of(text, NULL);
    g_autoptr(IpsaExperiment) first = build(document, NULL);
    g_autoptr(GPtrArray) diagnostics = ipsa_diagnostics_new();
    g_autoptr(IpsaExperiment) second = ipsa_experiment_build(document, first, NULL, diagnostics);
    g_assert_cmpuint(diagnostics->len, ==, 2);
    find_diagnostic(diagnostics, "[define] A", "A.csv: line 1 may be a header");
    find_diagnostic(diagnostics, "[script]", "A.csv: line 1 may be a header");

    scratch_write("A.csv", "a,b\n2.5,3\n4,5\n", -1);
    g_ptr_array_set_size(diagnostics, 0);
    g_autoptr(IpsaExperiment) third = ipsa_experiment_build(document, second, NULL, diagnostics);
    g_assert_nonnull(third);
    g_assert_cmpuint(diagnostics->len, ==, 0);
}

static void test_previews_outlast_errors(void)
{
    g_autoptr(IpsaDocument) document =
        document_of(PAPER "[define]\nbad = 1 +\ngood = 2*d\n[method mine]\nxnext = rho*good*x\n",
                    "run.method=mine", NULL);
    g_autoptr(IpsaScope) scope = ipsa_experiment_scope(document, NULL, NULL);
    g_assert_null(ipsa_scope_lookup(scope, "bad"));
    g_assert_cmpfloat(ipsa_scope_lookup(scope, "good")->data[0], ==, 10);

    const IpsaSection *run = ipsa_document_first(document, IPSA_SECTION_RUN);
    g_autoptr(IpsaMethod) method = (IpsaMethod *)ipsa_run_method(document, run, NULL);
    g_assert_cmpint(ipsa_method_schedule_index(method, "rho"), >=, 0);
    g_assert_cmpint(ipsa_method_schedule_index(method, "good"), <, 0);
}

static void test_a_method_that_does_not_fit(void)
{
    g_autoptr(GPtrArray) faults = faults_of(document_of(
        PAPER_PROBLEM "[method descent]\nxnext = x - lambda*F(x)\n[method idle]\nxnext = x +\n"
                      "[run]\nmethod = descent\nlambda = 1\n",
        NULL));
    find_diagnostic(faults, "[run] method", "differentiable");
    find_diagnostic(faults, "[method idle] line 1", "");
}

static void test_a_cancelled_build_says_nothing(void)
{
    g_autoptr(IpsaDocument) document = document_of(PAPER, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GPtrArray) diagnostics = ipsa_diagnostics_new();
    g_cancellable_cancel(cancellable);
    g_assert_null(ipsa_experiment_build(document, NULL, cancellable, diagnostics));
    g_assert_cmpuint(diagnostics->len, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/build/every-error-has-its-place", test_every_error_has_its_place);
    g_test_add_func("/build/refusals", test_refusals);
    g_test_add_func("/build/at-least", test_inequalities_with_at_least);
    g_test_add_func("/build/faulty-definition", test_a_faulty_definition_is_blamed_once);
    g_test_add_func("/build/leftover-schedule", test_a_leftover_schedule_is_only_a_warning);
    g_test_add_func("/build/defaults", test_defaults_and_start_points);
    g_test_add_func("/build/reuse", test_the_problem_is_reused);
    g_test_add_func("/build/changed-data-file", test_a_changed_data_file_is_read_again);
    g_test_add_func("/build/data-file-warns", test_a_data_file_warns_where_it_is_loaded);
    g_test_add_func("/build/previews", test_previews_outlast_errors);
    g_test_add_func("/build/method-does-not-fit", test_a_method_that_does_not_fit);
    g_test_add_func("/build/cancelled", test_a_cancelled_build_says_nothing);
    return run_tests();
}
