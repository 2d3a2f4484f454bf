/* The quick ways to a product, against sums of whole numbers, which are exact in any order. */
#include "base/vector.h"
#include "linear/dense.h"
#include "linear/fourier.h"
#include "linear/operator.h"
#include "linear/slices.h"
#include "linear/sparse.h"

enum { PRODUCTS = 20 }; /* enough for a matrix to be sliced */

static GRand *chance;

static double *whole_numbers(size_t count)
{
    double *numbers = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        numbers[i] = g_rand_int_range(chance, -9, 10);
    return numbers;
}

/* Early rows and columns are far fuller than late ones, and some are empty. */
static int lopsided(size_t extent)
{
    return (int)(pow(g_rand_double(chance), 3) * (double)extent);
}

static void assert_products(const IpsaMatrix *a, const IpsaTriplets *triplets, gboolean transposed)
{
    const size_t size = transposed ? a->cols : a->rows;
    g_autofree double *x = whole_numbers(transposed ? a->rows : a->cols);
    g_autofree double *expected = g_new0(double, 2 * size);
    for (const IpsaTriplet *t = triplets->entries; t < triplets->entries + triplets->count; t++)
        expected[transposed ? t->col : t->row] += t->value * x[transposed ? t->row : t->col];
    for (int k = 0; k < PRODUCTS; k++) {
        ipsa_sparse_apply(a, transposed, x, expected + size);
        g_assert_cmpmem(expected + size, size * sizeof *x, expected, size * sizeof *x);
    }
}

static void test_sparse(void)
{
    static const size_t shapes[][3] = {
        {2, 200000, 150000}, {37, 20000, 9000}, {301, 299, 20000}, {1003, 70001, 30000}};
    for (size_t s = 0; s < G_N_ELEMENTS(shapes); s++) {
        g_auto(IpsaTriplets) triplets = {shapes[s][0], .cols = shapes[s][1]};
        for (size_t k = 0; k < shapes[s][2]; k++)
            ipsa_triplets_add(&triplets, (size_t)lopsided(triplets.rows),
                              (size_t)lopsided(triplets.cols), g_rand_int_range(chance, 1, 10));
        g_autoptr(IpsaMatrix) a = ipsa_sparse_from_triplets(&triplets, NULL);
        g_assert_true(ipsa_slices_pay(a->rows, a->cols, ipsa_matrix_stored(a)));
        for (int round = 0; round < 2; round++) {
            assert_products(a, &triplets, FALSE);
            assert_products(a, &triplets, TRUE);
            ipsa_triplets_add(&triplets, 1, 1, 5);
            ipsa_sparse_set(a, 1, 1, ipsa_matrix_at(a, 1, 1) + 5);
        }
    }
}

/* A replay must not depend on how often the matrix was applied before. */
static void test_slices_keep_the_bits(void)
{
    enum { SIZE = 9000, ENTRIES = 90000 };
    g_auto(IpsaTriplets) triplets = {SIZE, .cols = SIZE};
    for (size_t k = 0; k < ENTRIES; k++)
        ipsa_triplets_add(&triplets, (size_t)lopsided(SIZE), (size_t)lopsided(SIZE),
                          g_rand_double(chance));
    g_autoptr(IpsaMatrix) a = ipsa_sparse_from_triplets(&triplets, NULL);
    static double x[SIZE];
    static double first[SIZE];
    static double last[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        x[i] = i == SIZE / 2 ? INFINITY : g_rand_double_range(chance, -1, 1);
    for (gboolean transposed = FALSE; transposed <= TRUE; transposed++) {
        for (int k = 0; k < PRODUCTS; k++)
            ipsa_sparse_apply(a, transposed, x, k == 0 ? first : last);
        g_assert_nonnull(a->slice_caches[transposed].slices);
        g_assert_cmpmem(last, sizeof last, first, sizeof first);
    }
}

static void test_gram(void)
{
    static const size_t shapes[][2] = {{1, 1}, {3, 50}, {14, 4099}, {1001, 7}, {64, 64}};
    for (size_t s = 0; s < G_N_ELEMENTS(shapes); s++) {
        const size_t rows = shapes[s][0];
        const size_t cols = shapes[s][1];
        g_autofree double *a = whole_numbers(rows * cols);
        g_autofree double *x = whole_numbers(cols);
        g_autofree double *b = whole_numbers(rows);
        g_autofree double *expected = g_new0(double, 2 * cols + rows);
        for (size_t i = 0; i < rows; i++) {
            double misfit = -b[i];
            for (size_t j = 0; j < cols; j++)
                misfit += a[i * cols + j] * x[j];
            for (size_t j = 0; j < cols; j++)
                expected[j] += misfit * a[i * cols + j];
        }
        ipsa_dense_apply_gram(rows, cols, a, x, b, expected + cols, expected + 2 * cols);
        g_assert_cmpfloat(ipsa_distance(cols, expected, expected + cols), ==, 0);
    }
}

/* Images of one strip and of several, with the last one whole or not, and signals. */
static void test_convolution(void)
{
    static const size_t shapes[][2] = {{1, 50}, {5000, 1}, {14, 700}, {37, 513}, {128, 64}};
    g_autoptr(IpsaMatrix) kernel = ipsa_matrix_new(3, 3, NULL);
    g_autofree double *weights = whole_numbers(9);
    ipsa_copy(9, weights, kernel->data);
    for (size_t s = 0; s < G_N_ELEMENTS(shapes); s++) {
        const size_t rows = shapes[s][0];
        const size_t cols = shapes[s][1];
        const size_t pixels = rows * cols;
        g_autoptr(IpsaMatrix) a = ipsa_convolution_new(kernel, rows, cols);
        g_autofree double *x = whole_numbers(pixels);
        g_autofree double *expected = g_new0(double, 2 * pixels + ipsa_operator_scratch(a));
        for (size_t p = 0; p < pixels; p++)
            for (size_t k = 0; k < 9; k++)
                expected[p] += weights[k] * x[(p % rows + rows + 1 - k / 3) % rows +
                                              rows * ((p / rows + cols + 1 - k % 3) % cols)];
        ipsa_operator_apply(a, FALSE, x, expected + pixels, expected + 2 * pixels);
        g_assert_cmpfloat(ipsa_distance(pixels, expected, expected + pixels), <,
                          1e-14 * ipsa_norm(pixels, expected));
    }
}

int main(int argc, char **argv)
{
    chance = g_rand_new_with_seed(3);
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/products/sparse", test_sparse);
    g_test_add_func("/products/slices-keep-the-bits", test_slices_keep_the_bits);
    g_test_add_func("/products/gram", test_gram);
    g_test_add_func("/products/convolution", test_convolution);
    return g_test_run();
}
