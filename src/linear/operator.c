#include "linear/operator.h"

#include <float.h>

#include "base/memory.h"
#include "base/vector.h"
#include "linear/dense.h"
#include "linear/sparse.h"

/* How far products that are equal in exact arithmetic may differ, relative to their size. */
#define ROUNDING (64 * DBL_EPSILON)

size_t ipsa_operator_scratch(const IpsaMatrix *a)
{
    return a->implicit ? a->implicit->scratch : 0;
}

void ipsa_operator_apply(const IpsaMatrix *a, gboolean transposed, const double *x, double *out,
                         double *scratch)
{
    switch (a->layout) {
    case IPSA_LAYOUT_DENSE:
        ipsa_dense_apply(a->rows, a->cols, a->data, transposed, x, out);
        break;
    case IPSA_LAYOUT_DIAGONAL:
#pragma omp simd
        for (size_t i = 0; i < a->rows; i++)
            out[i] = a->data[i] * x[i];
        break;
    case IPSA_LAYOUT_SPARSE:
        ipsa_sparse_apply(a, transposed, x, out);
        break;
    case IPSA_LAYOUT_IMPLICIT:
        a->implicit->type->apply(a, transposed, x, out, scratch);
    }
}

double ipsa_operator_cost(const IpsaMatrix *a)
{
    return a->implicit ? a->implicit->cost : (double)ipsa_matrix_stored(a);
}

/* The lesser of Frobenius's norm and √(‖A‖₁‖A‖∞). */
double ipsa_operator_norm_bound(const IpsaMatrix *a)
{
    if (a->implicit)
        return a->implicit->norm_bound;
    g_autofree double *column_sums = g_new0(double, a->cols + 1);
    const size_t width = a->layout == IPSA_LAYOUT_DENSE ? a->cols : 1;
    double widest = 0;
    double tallest = 0;
    for (size_t i = 0, k = 0; i < a->rows; i++) {
        double sum = 0;
        for (const size_t end = a->starts ? (size_t)a->starts[i + 1] : k + width; k < end; k++) {
            sum += fabs(a->data[k]);
            column_sums[a->starts ? (size_t)a->columns[k] : k % a->cols] += fabs(a->data[k]);
        }
        widest = MAX(widest, sum);
    }
    for (size_t j = 0; j < a->cols; j++)
        tallest = MAX(tallest, column_sums[j]);
    return fmin(sqrt(widest) * sqrt(tallest), ipsa_norm(ipsa_matrix_stored(a), a->data));
}

/* A vector with no structure, and with room after it for `more` entries. */
static double *test_vector(size_t size, guint32 seed, size_t more)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    double *x = IPSA_NEW_LARGE(double, size + more + 1);
    for (size_t i = 0; i < size; i++)
        x[i] = g_rand_double_range(random, 0.5, 1) * (g_rand_boolean(random) ? 1 : -1);
    return x;
}

static gboolean acts_symmetrically(const IpsaMatrix *a, guint32 seed)
{
    const size_t size = a->rows;
    g_autofree double *x = test_vector(size, seed, 2 * size + ipsa_operator_scratch(a));
    double *image = x + size;
    double *transposed = image + size;
    ipsa_operator_apply(a, FALSE, x, image, transposed + size);
    ipsa_operator_apply(a, TRUE, x, transposed, transposed + size);
    return ipsa_distance(size, image, transposed) <= ROUNDING * ipsa_norm(size, image);
}

gboolean ipsa_operator_is_symmetric(const IpsaMatrix *a)
{
    if (a->rows != a->cols || a->layout == IPSA_LAYOUT_DIAGONAL)
        return a->rows == a->cols;
    if (a->implicit)
        return acts_symmetrically(a, 1) && acts_symmetrically(a, 2);
    /* A product such as Q*D*Q' rounds in proportion to the diagonal, so units do not matter. */
    g_autofree double *scales = g_new(double, a->rows + 1);
    for (size_t i = 0; i < a->rows; i++)
        scales[i] = sqrt(fabs(ipsa_matrix_at(a, i, i)));
    for (size_t i = 0, k = 0; i < a->rows; i++) {
        for (const size_t end = a->starts ? (size_t)a->starts[i + 1] : k + a->cols; k < end; k++) {
            const size_t j = a->starts ? (size_t)a->columns[k] : k % a->cols;
            const double scale = fmax(fabs(a->data[k]), scales[i] * scales[j]);
            if (!(fabs(a->data[k] - ipsa_matrix_at(a, j, i)) <= ROUNDING * scale))
                return FALSE;
        }
    }
    return TRUE;
}

static double stretch_of(const IpsaMatrix *a, gboolean transposed, guint32 seed)
{
    const size_t size = transposed ? a->cols : a->rows;
    const size_t other = transposed ? a->rows : a->cols;
    g_autofree double *x = test_vector(size, seed, size + other + ipsa_operator_scratch(a));
    double *image = x + size;
    double *between = image + size;
    ipsa_operator_apply(a, !transposed, x, between, between + other);
    ipsa_operator_apply(a, transposed, between, image, between + other);
    /* The first quotient has the rounding of a long sum, which the second takes out. */
    double c = 0;
    for (int pass = 0; pass < 2; pass++) {
        const double part = ipsa_dot(size, x, image) / ipsa_dot(size, x, x);
        ipsa_add_scaled(size, -part, x, image);
        c += part;
    }
    return c > 0 && ipsa_norm(size, image) <= ROUNDING * c * ipsa_norm(size, x) ? c : 0;
}

double ipsa_operator_orthogonality(const IpsaMatrix *a, gboolean transposed)
{
    if (transposed ? a->cols > a->rows : a->rows > a->cols)
        return 0;
    const double c = stretch_of(a, transposed, 1);
    return c > 0 && fabs(stretch_of(a, transposed, 2) - c) <= ROUNDING * c ? c : 0;
}

const char *ipsa_operator_structure(const IpsaMatrix *a)
{
    static const char *const names[] = {
        [IPSA_LAYOUT_DENSE] = "dense",
        [IPSA_LAYOUT_DIAGONAL] = "diagonal",
        [IPSA_LAYOUT_SPARSE] = "sparse",
    };
    return a->implicit ? a->implicit->type->name : names[a->layout];
}
