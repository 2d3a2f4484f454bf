#include "base/error.h"
#include "base/matrix.h"
#include "base/number.h"
#include "base/spelling.h"
#include "base/vector.h"

static void test_norm_at_extreme_scales(void)
{
    const double scales[] = {1e-200, 1e-160, 1, 1e160, 1e200};
    for (size_t i = 0; i < G_N_ELEMENTS(scales); i++) {
        const double a[] = {3 * scales[i], -4 * scales[i]};
        const double b[] = {-3 * scales[i], 4 * scales[i]};
        g_assert_cmpfloat_with_epsilon(ipsa_norm(2, a) / scales[i], 5, 1e-14);
        g_assert_cmpfloat_with_epsilon(ipsa_distance(2, a, b) / scales[i], 10, 1e-14);
    }
    g_assert_true(isnan(ipsa_norm(2, (const double[]){0, NAN})));
    g_assert_false(ipsa_all_finite(2, (const double[]){0, INFINITY}));
}

static void test_numbers(void)
{
    g_assert_cmpstr(ipsa_number(1.2345e-7, 3).text, ==, "1.23e-7");
    g_assert_cmpstr(ipsa_number(-NAN, 3).text, ==, "nan");
    g_assert_cmpstr(ipsa_number_exact(0.1).text, ==, "0.1");
    g_assert_cmpstr(ipsa_number_exact(0.1 + 0.2).text, ==, "0.30000000000000004");
    g_assert_cmpstr(ipsa_number_grouped(1234567).text, ==, "1,234,567");
}

static void assert_as_printf(double value, int digits)
{
    char expected[32];
    g_snprintf(expected, sizeof expected, "%.*g", digits, value);
    char *exponent = strchr(expected, 'e');
    if (exponent)
        g_snprintf(exponent, sizeof "e-308", "e%d", (int)g_ascii_strtoll(exponent + 1, NULL, 10));
    g_assert_cmpstr(ipsa_number(value, digits).text, ==, expected);
}

/* Short binary fractions give the ties, and powers of ten the carries. */
static void test_numbers_round_as_printf(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int digits = 1; digits <= 17; digits++) {
        assert_as_printf(0, digits);
        assert_as_printf(-0.0, digits);
        assert_as_printf(0x1p-1074, digits);
        for (int power = -323; power <= 20; power++) {
            assert_as_printf(pow(10, power), digits);
            assert_as_printf(nextafter(pow(10, power), 0), digits);
            assert_as_printf(nextafter(pow(10, power), INFINITY), digits);
        }
        for (int i = 0; i < (g_test_thorough() ? 1000000 : 2000); i++) {
            const double fraction = g_rand_double_range(random, -1, 1);
            const int whole = g_rand_int_range(random, 1, 1 << g_rand_int_range(random, 1, 31));
            assert_as_printf(ldexp(fraction, g_rand_int_range(random, -1074, 70)), digits);
            assert_as_printf(ldexp(fraction, g_rand_int_range(random, -20, 60)), digits);
            assert_as_printf(ldexp(whole, g_rand_int_range(random, -30, 5)), digits);
        }
    }
}

static void test_nearest_word(void)
{
    const char *const known[] = {"alpha", "lambda", "beta", NULL};
    g_assert_cmpstr(ipsa_nearest_word("lamda", known), ==, "lambda");
    g_assert_cmpstr(ipsa_nearest_word("Btea", known), ==, "beta");
    g_assert_null(ipsa_nearest_word("radius", known));
}

static void test_matrix_limit(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(IpsaMatrix) identity = ipsa_matrix_new_diagonal(100000, &error);
    g_assert_no_error(error);
    g_assert_null(ipsa_matrix_dense(identity, &error));
    g_assert_error(error, IPSA_ERROR, IPSA_ERROR_LIMIT);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/base/norm-at-extreme-scales", test_norm_at_extreme_scales);
    g_test_add_func("/base/numbers", test_numbers);
    g_test_add_func("/base/numbers-round-as-printf", test_numbers_round_as_printf);
    g_test_add_func("/base/nearest-word", test_nearest_word);
    g_test_add_func("/base/matrix-limit", test_matrix_limit);
    return g_test_run();
}
