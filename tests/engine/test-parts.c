/* What a problem's parts refuse, and how they say so. */
#include <dlfcn.h>
#include <float.h>

#include "engine/runtime.h"
#include "engine/sketch.h"
#include "engine/subproblems/cuts.h"

static const struct {
    size_t dimension;
    const char *lines;
    const char *message; /* a part of it */
} refusals[] = {
    {2, "lower l1norm", "kind: “l1norm” is not a kind of term; did you mean “l1-norm”?"},
    {2, "set ball | raduis = 2", "raduis: unknown key “raduis”; did you mean “radius”?"},
    {2, "set ball | weight = 2", "ball takes center, radius, on"},
    {2, "set ball | radius = -1", "radius: it must be at least 0, but is -1"},
    {2, "set ball | center = [1 2 3]", "needs 2 entries, one for each coordinate, but is 1×3"},
    {2, "set ball | center = [1 inf]", "entry 2 must be finite, but is inf"},
    {2, "set ball | on = [1 3]", "on: 3 is not a coordinate: they are 1 to 2"},
    {2, "set ball | on = [1 1]", "coordinate 1 is given twice"},
    {2, "set halfspace | a = 1", "b: is missing"},
    {2, "set halfspace | a = 0 | b = -1", "a: a is zero, so the set is empty"},
    {2, "set box | lower = [0 2] | upper = 1", "the box is empty: coordinate 2"},
    {2, "set ellipsoid | Q = [1 2; 2 1]", "Q: Q has the negative eigenvalue -1"},
    {2, "set affine-set | A = [1 1; 2 2] | b = [1; 3]", "b: the set is empty"},
    {2, "set polyhedron | A = [1 1; -1 -1] | b = [1; -2]", "b: the polyhedron is empty"},
    {2, "set polyhedron | A = [1 1; 0 0] | b = [1; -2]", "the polyhedron is empty"},
    {2, "set polyhedron | A = [1 1] | b = [1; 2]", "needs 1 entry, one for each row of A"},
    {2, "upper affine | A = eye(3)", "A: needs a 2×2 matrix, but is 3×3"},
    {2, "upper affine | A = [1 0; 0/0 1]", "entry (2, 1) must be a number"},
    {2, "upper affine | weight = -1", "weight: it must be at least 0"},
    {2, "upper least-squares | A = [1e200 1] | b = 1", "too large to compute with"},
    {2, "upper affine | A = 1e300 | weight = 1e300", "in the upper level, the sum"},
    {2, "lower distance | radius = 2", "to: is missing"},
    {2, "lower distance | to = box | radius = 2", "distance takes to, lower, upper, weight, on"},
    {2, "set ball\nset cone\nset box | lower = 2",
     "K is empty: [set ball] and [set box] have no point in common"},
    {2,
     "set box | lower = 0\nset cone\nset halfspace | a = [0 1] | b = 1\nset ball | center = [3 0]",
     "K is empty: [set cone] and [set ball] have"},
    {3, "set simplex\nset halfspace | a = 1 | b = 0.999999", "K is empty"},
    {2,
     "set halfspace | a = [1 1] | b = 1\nset box | on = 1 | lower = 1\nset ball | on = 2 | center "
     "= 2",
     "[set halfspace], [set box] and [set ball] have"},
    {1000, "set box | lower = 1\nset ball | radius = 30", "K is empty"},
};

static void test_refusals(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(refusals); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(sketch_try(refusals[i].dimension, refusals[i].lines, &error));
        if (!strstr(error->message, refusals[i].message))
            g_assert_cmpstr(error->message, ==, refusals[i].message);
    }
}

static void test_thin_sets_are_not_empty(void)
{
    static const char *const thin[] = {
        "set box | lower = 1\nset halfspace | a = 1 | b = 2",
        "set polyhedron | A = [0.1 0.3; -0.1 -0.3; -1 -3] | b = [0.7; -0.7; -7]",
        "set ball\nset ball | center = [2 0]",
        "set ball | center = [1 0]\nset ball | center = [-1 0]",
        "set halfspace | a = [1 1e-5] | b = -1\nset halfspace | a = [-1 1e-5] | b = -1",
        "set ball | center = [1e9 0]\nset box | lower = [1e9 0.5]",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(thin); i++)
        ipsa_problem_unref(sketch(2, thin[i]));
}

static void test_spectrum(void)
{
    g_autoptr(IpsaProblem) problem = sketch(3, "upper affine | on = [3 1] | A = [1 3; 0 1]\n"
                                               "upper squared-norm | on = 2 | weight = 4\n"
                                               "lower least-squares | A = [0.1 0.2 0.3] | b = 1");
    const IpsaSpectrum upper = ipsa_problem_spectrum(problem, IPSA_ROLE_UPPER);
    g_assert_cmpfloat_with_epsilon(upper.least, -0.5, 1e-15);
    g_assert_cmpfloat(upper.greatest, ==, 4);
    g_assert_false(upper.symmetric);
    const IpsaSpectrum lower = ipsa_problem_spectrum(problem, IPSA_ROLE_LOWER);
    g_assert_cmpfloat(lower.least, ==, 0);
    g_assert_true(lower.symmetric);
}

static void test_gsl_uses_openblas(void)
{
    Dl_info origin;
    g_assert_true(dladdr(dlsym(RTLD_DEFAULT, "cblas_dgemv"), &origin));
    g_assert_nonnull(strstr(origin.dli_fname, "openblas"));
}

static void test_subnormals_are_flushed(void)
{
#if !defined(__SSE2__) && !defined(__aarch64__)
    g_test_skip("this processor keeps them");
    return;
#endif
    const volatile double least_normal = DBL_MIN;
    const volatile double subnormal = DBL_MIN / 4;
    const unsigned mode = ipsa_flush_subnormals_begin();
    const volatile double of_result = least_normal / 4;
    const volatile double of_operand = subnormal * 4;
    ipsa_flush_subnormals_end(mode);
    g_assert_cmpfloat(of_result, ==, 0);
    g_assert_cmpfloat(of_operand, ==, 0);
    g_assert_cmpfloat(least_normal / 4 * 4, ==, DBL_MIN);
}

/* (1 + 2⁻³⁰)² = 1 + 2⁻²⁹ + 2⁻⁶⁰, and only a fused multiply-add keeps the last term. */
static void test_products_are_rounded(void)
{
    const volatile double a = 1 + 0x1p-30;
    g_assert_cmpfloat(a * a - 1, ==, 0x1p-29);
}

/* The first and the last term cancel, and hide the middle one from a sum of 64 bits. */
static void test_long_excess_keeps_small_terms(void)
{
    enum { D = 3000 };
    g_autofree double *a = g_new0(double, D);
    a[0] = a[D / 2] = a[D - 1] = 1;
    g_autofree double *x = g_new0(double, D);
    x[0] = 0x1p80;
    x[D / 2] = 3;
    x[D - 1] = -0x1p80;
    double rounding = 0;
    g_assert_cmpfloat(ipsa_cut_excess(&(IpsaCut){.normal = a, .bound = 1}, D, x, &rounding), ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ipsa_runtime_init();
    g_test_add_func("/parts/refusals", test_refusals);
    g_test_add_func("/parts/thin-sets-are-not-empty", test_thin_sets_are_not_empty);
    g_test_add_func("/parts/spectrum", test_spectrum);
    g_test_add_func("/parts/gsl-uses-openblas", test_gsl_uses_openblas);
    g_test_add_func("/parts/subnormals-are-flushed", test_subnormals_are_flushed);
    g_test_add_func("/parts/products-are-rounded", test_products_are_rounded);
    g_test_add_func("/parts/long-excess-keeps-small-terms", test_long_excess_keeps_small_terms);
    return g_test_run();
}
