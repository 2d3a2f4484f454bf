/* The kinds for matrices, images and samples, at sizes past those of the property tests. */
#include "base/vector.h"
#include "engine/runtime.h"
#include "engine/sketch.h"
#include "engine/workspace.h"

/* Two reflections, which are orthogonal and symmetric. */
#define LEFT "(eye(40) - 2*cos(1:40)'*cos(1:40)/sum(cos(1:40).^2))"
#define RIGHT "(eye(25) - 2*sin(1:25)'*sin(1:25)/sum(sin(1:25).^2))"
#define WITH_SINGULAR_VALUES(values)                                                               \
    "reshape(" LEFT "*[diag(" values "); zeros(15, 25)]*" RIGHT ", d, 1)"
#define WITH_EIGENVALUES(values) RIGHT "*diag(" values ")*" RIGHT

static void assert_resolvent(size_t d, const char *line, double t, const char *from, const char *to,
                             double tolerance)
{
    g_autoptr(IpsaProblem) problem = sketch(d, line);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    g_autofree double *v = sketch_vector(d, from);
    g_autofree double *expected = sketch_vector(d, to);
    g_assert_true(ipsa_oracle_resolve(oracle, t, 0, v, v));
    assert_near(d, v, expected, tolerance);
}

static void test_nuclear_norm(void)
{
    assert_resolvent(1000, "lower nuclear-norm | rows = 40", 7.5,
                     WITH_SINGULAR_VALUES("floor((1:25)/2)"),
                     WITH_SINGULAR_VALUES("max(floor((1:25)/2) - 7.5, 0)"), 1e-12);
}

static void test_psd_cone(void)
{
    assert_resolvent(625, "set psd-cone", 0,
                     "reshape(" WITH_EIGENVALUES("-12:12") " + (1:25) - (1:25)', d, 1)",
                     "reshape(" WITH_EIGENVALUES("max(-12:12, 0)") ", d, 1)", 1e-12);
    assert_resolvent(4, "set psd-cone", 0, "[0.3, 0.1, 0.1, 0.7]", "[0.3, 0.1, 0.1, 0.7]", 0);
}

/* Beside ½‖x‖², a group's length ℓ becomes max(ℓ − t, 0)/(1 + t). */
static void test_group_norm(void)
{
    assert_resolvent(4, "lower group-norm | size = 2\nlower squared-norm", 1, "[3, 4, 0.3, -0.4]",
                     "[1.2, 1.6, 0, 0]", 1e-15);
}

/* Across a straight edge, each side of width w moves t/w towards the other. */
static void test_image_variation(void)
{
    assert_resolvent(480, "lower image-variation | rows = 24", 2,
                     "[zeros(24*5, 1); 3*ones(24*15, 1)]",
                     "[2/5*ones(24*5, 1); (3 - 2/15)*ones(24*15, 1)]", 1e-8);
    assert_resolvent(480, "lower image-variation | rows = 24", 2,
                     "repmat([zeros(4, 1); 3*ones(20, 1)], 20, 1)",
                     "repmat([2/4*ones(4, 1); (3 - 2/20)*ones(20, 1)], 20, 1)", 1e-8);
}

/* With ½‖x − 1‖² and x ≤ 1.5, the edge's sides go to (0 + 2 + 2/5)/3, and to the bound. A second
 * solve starts from the first, and a restored oracle repeats it. */
static void test_rough_image_variation(void)
{
    enum { D = 24 * 20 };
    const double tolerance = 1e-4;
    g_autoptr(IpsaProblem) problem = sketch(D, "lower image-variation | rows = 24\n"
                                               "lower squared-norm | center = 1\n"
                                               "set box | upper = 1.5");
    ipsa_problem_set_tolerance(problem, tolerance);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, cancellable);
    g_autofree double *v = sketch_vector(D, "[zeros(24*5, 1); 3*ones(24*15, 1)]");
    g_autofree double *expected = sketch_vector(D, "[0.8*ones(24*5, 1); 1.5*ones(24*15, 1)]");
    double z[D];
    double again[D];
    g_assert_true(ipsa_oracle_resolve(oracle, 2, 0, v, z));
    assert_near(D, z, expected, tolerance * ipsa_norm(D, v));

    g_autoptr(GBytes) saved = ipsa_oracle_save(oracle);
    g_assert_true(ipsa_oracle_resolve(oracle, 1.5, 0, v, z));
    ipsa_oracle_restore(oracle, saved);
    g_assert_true(ipsa_oracle_resolve(oracle, 1.5, 0, v, again));
    assert_near(D, z, again, 0);
    g_cancellable_cancel(cancellable);
    g_assert_false(ipsa_oracle_resolve(oracle, 2, 0, v, z));
}

static void test_rough_tolerance_is_relative(void)
{
    enum { D = 24 * 20 };
    const double tolerance = 1e-4;
    g_autoptr(IpsaProblem) problem = sketch(D, "lower image-variation | rows = 24");
    ipsa_problem_set_tolerance(problem, tolerance);
    g_autoptr(IpsaOracle) oracle = ipsa_oracle_new(problem, NULL);
    g_autofree double *v = sketch_vector(D, "1e-9*[zeros(24*5, 1); 3*ones(24*15, 1)]");
    g_autofree double *expected =
        sketch_vector(D, "1e-9*[2/5*ones(24*5, 1); (3 - 2/15)*ones(24*15, 1)]");
    double z[D];
    g_assert_true(ipsa_oracle_resolve(oracle, 2e-9, 0, v, z));
    assert_near(D, z, expected, tolerance * ipsa_norm(D, v));
}

/* At 0 the slope is −½ and the curvature ¼. Far out, nothing overflows and the tail is not lost. */
static void test_logistic(void)
{
    g_autoptr(IpsaProblem) problem = sketch(4, "lower logistic | A = 1 | b = 1");
    const IpsaPart *part = ipsa_problem_part(problem, IPSA_ROLE_LOWER, 0);
    g_autoptr(IpsaWorkspace) workspace = ipsa_workspace_new(part);
    const double x[] = {0, -1e5, 1e5, 100};
    double slope[4];
    double curvature[4];
    g_assert_true(ipsa_part_is_smooth(part));
    g_assert_cmpfloat_with_epsilon(ipsa_workspace_value(workspace, x), 1e5 + G_LN2, 1e-10);
    ipsa_workspace_operator(workspace, x, slope);
    ipsa_typed_derivative(workspace->compiled, (double[]){1, 1, 1, 1}, curvature);
    assert_near(3, slope, ((double[]){-0.5, -1, 0}), 0);
    assert_near(3, curvature, ((double[]){0.25, 0, 0}), 0);
    g_assert_cmpfloat_with_epsilon(slope[3] / exp(-100), -1, 1e-14);
}

/* Dense, this matrix would be refused. Sample i has the margin xᵢ + x₂₀₀₀₀₊ᵢ. */
static void test_sparse_logistic(void)
{
    assert_resolvent(40000, "lower logistic | A = [speye(20000), speye(20000)] | b = 1", 3,
                     "repmat(cos(1:20000) - 3./(1 + exp(2*cos(1:20000))), 1, 2)",
                     "repmat(cos(1:20000), 1, 2)", 1e-8);
}

static void test_sizes_that_do_not_fit(void)
{
    static const char *const refusals[][2] = {
        {"set psd-cone", "act on 9 or 16 coordinates"},
        {"lower group-norm | size = 5", "size: must be a whole number that divides 12"},
        {"lower nuclear-norm | rows = 1.5", "rows: must be a whole number"},
        {"lower nuclear-norm | rows = 1e300", "rows: must be a whole number"},
        {"lower image-variation | rows = 0", "must be positive"},
        {"lower image-variation | rows = 24", "divides 12"},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(refusals); k++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(sketch_try(12, refusals[k][0], &error));
        g_assert_nonnull(strstr(error->message, refusals[k][1]));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_set_nonfatal_assertions();
    ipsa_runtime_init();
    g_test_add_func("/matrix-kinds/nuclear-norm", test_nuclear_norm);
    g_test_add_func("/matrix-kinds/psd-cone", test_psd_cone);
    g_test_add_func("/matrix-kinds/image-variation", test_image_variation);
    g_test_add_func("/matrix-kinds/rough-image-variation", test_rough_image_variation);
    g_test_add_func("/matrix-kinds/rough-tolerance", test_rough_tolerance_is_relative);
    g_test_add_func("/matrix-kinds/group-norm", test_group_norm);
    g_test_add_func("/matrix-kinds/logistic", test_logistic);
    g_test_add_func("/matrix-kinds/sparse-logistic", test_sparse_logistic);
    g_test_add_func("/matrix-kinds/sizes", test_sizes_that_do_not_fit);
    return g_test_run();
}
