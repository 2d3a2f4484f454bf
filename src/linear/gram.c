#include "linear/gram.h"

#include <gsl/gsl_cblas.h>

#include "base/vector.h"
#include "linear/composite.h"
#include "linear/dense.h"
#include "linear/fourier.h"
#include "linear/operator.h"

enum {
    /* MᵀAM stays in three factors if M is dense, this wide, and this much wider than it is tall. */
    WIDE = 500,
    WIDE_RATIO = 4,
};

typedef struct {
    IpsaImplicit base;
    IpsaMatrix *a;
} Gram;

/* Row i of a dense or sparse matrix is `data` from here to the next row's start. */
static size_t row_start(const IpsaMatrix *a, size_t i)
{
    return a->starts ? (size_t)a->starts[i] : i * a->cols;
}

static size_t column_at(const IpsaMatrix *a, size_t i, size_t k)
{
    return a->starts ? (size_t)a->columns[k] : k - i * a->cols;
}

gboolean ipsa_operator_is_diagonal(const IpsaMatrix *a)
{
    if (a->implicit || a->layout == IPSA_LAYOUT_DIAGONAL)
        return !a->implicit;
    for (size_t i = 0; i < a->rows; i++)
        for (size_t k = row_start(a, i); k < row_start(a, i + 1); k++)
            if (a->data[k] != 0 && column_at(a, i, k) != i)
                return FALSE;
    return TRUE;
}

void ipsa_gram_apply(const IpsaMatrix *a, const double *x, const double *b, double *out,
                     double *scratch)
{
    if (a->layout == IPSA_LAYOUT_DENSE) {
        ipsa_dense_apply_gram(a->rows, a->cols, a->data, x, b, out, scratch);
        return;
    }
    ipsa_operator_apply(a, FALSE, x, scratch, scratch + a->rows);
    if (b)
        ipsa_subtract(a->rows, scratch, b, scratch);
    ipsa_operator_apply(a, TRUE, scratch, out, scratch + a->rows);
}

static void apply(const IpsaMatrix *gram, G_GNUC_UNUSED gboolean transposed, const double *x,
                  double *out, double *scratch)
{
    ipsa_gram_apply(((const Gram *)gram->implicit)->a, x, NULL, out, scratch);
}

static void free_gram(IpsaImplicit *implicit)
{
    ipsa_matrix_unref(((Gram *)implicit)->a);
    g_free(implicit);
}

static const IpsaImplicitType type = {"composite", apply, free_gram};

/* NULL unless each row of the stored A has one entry at most, as a mask has. */
static IpsaMatrix *gram_of_mask(const IpsaMatrix *a)
{
    g_autoptr(IpsaMatrix) squares = ipsa_matrix_new_diagonal(a->cols, NULL);
    if (a->layout == IPSA_LAYOUT_DIAGONAL) {
        ipsa_operator_apply(a, FALSE, a->data, squares->data, NULL);
        return g_steal_pointer(&squares);
    }
    for (size_t i = 0; i < a->rows; i++) {
        size_t count = 0;
        for (size_t k = row_start(a, i); k < row_start(a, i + 1) && count < 2; k++) {
            count += a->data[k] != 0;
            squares->data[column_at(a, i, k)] += a->data[k] * a->data[k];
        }
        if (count > 1)
            return NULL;
    }
    return g_steal_pointer(&squares);
}

/* NULL unless AᵀA is seen to be diagonal or a convolution. */
static IpsaMatrix *simple_gram(IpsaMatrix *a)
{
    size_t count = 0;
    if (ipsa_convolution_spectrum(a, &count)) {
        g_autoptr(IpsaMatrix) transpose = ipsa_operator_transpose(a, NULL);
        return ipsa_operator_product(transpose, a, NULL);
    }
    IpsaMatrix *gram = a->implicit ? NULL : gram_of_mask(a);
    const IpsaComposite *parts = ipsa_composite_parts(a);
    if (parts && parts->kind == IPSA_COMPOSITE_MULTIPLE) {
        g_autoptr(IpsaMatrix) plain = simple_gram(parts->a);
        gram = plain ? ipsa_operator_scale(parts->alpha * parts->alpha, plain, NULL) : NULL;
    } else if (parts && parts->kind == IPSA_COMPOSITE_STACK) {
        g_autoptr(IpsaMatrix) top = simple_gram(parts->a);
        g_autoptr(IpsaMatrix) bottom = top ? simple_gram(parts->b) : NULL;
        gram = bottom ? ipsa_operator_sum(1, top, 1, bottom, NULL) : NULL;
    }
    const double c = gram ? 0 : ipsa_operator_orthogonality(a, TRUE);
    if (c > 0) {
        gram = ipsa_matrix_new_diagonal(a->cols, NULL);
        ipsa_fill(a->cols, c, gram->data);
    }
    return gram;
}

IpsaMatrix *ipsa_gram_new(IpsaMatrix *a)
{
    IpsaMatrix *simple = simple_gram(a);
    if (simple)
        return simple;
    const double norm = ipsa_operator_norm_bound(a);
    Gram *gram = g_new(Gram, 1);
    *gram = (Gram){
        {&type, a->rows + ipsa_operator_scratch(a), 2 * ipsa_operator_cost(a), norm * norm},
        ipsa_matrix_ref(a),
    };
    return ipsa_matrix_new_implicit(a->cols, a->cols, &gram->base);
}

IpsaMatrix *ipsa_gram_dense(const IpsaMatrix *a, GError **error)
{
    const size_t size = a->cols;
    IpsaMatrix *gram = ipsa_matrix_new(size, size, error);
    if (!gram)
        return NULL;
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, (int)size, (int)a->rows, 1, a->data,
                (int)size, 0, gram->data, (int)size);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            gram->data[j * size + i] = gram->data[i * size + j];
    return gram;
}

IpsaMatrix *ipsa_operator_congruence(IpsaMatrix *a, IpsaMatrix *m, GError **error)
{
    if (!a->implicit && ipsa_norm(ipsa_matrix_stored(a), a->data) == 0)
        return ipsa_matrix_new_diagonal(m->cols, error);
    g_autoptr(IpsaMatrix) right = ipsa_operator_product(a, m, error);
    g_autoptr(IpsaMatrix) left = right ? ipsa_operator_transpose(m, error) : NULL;
    if (!left)
        return NULL;
    if (right->layout == IPSA_LAYOUT_DENSE && m->cols > MAX(WIDE, WIDE_RATIO * m->rows))
        return ipsa_operator_compose(left, right);
    return ipsa_operator_product(left, right, error);
}

IpsaMatrix *ipsa_operator_symmetric_part(IpsaMatrix *a, GError **error)
{
    if (a->layout == IPSA_LAYOUT_DIAGONAL || (a->implicit && ipsa_operator_is_symmetric(a)))
        return ipsa_matrix_ref(a);
    g_autoptr(IpsaMatrix) transpose = ipsa_operator_transpose(a, error);
    return transpose ? ipsa_operator_sum(0.5, a, 0.5, transpose, error) : NULL;
}
