#include "linear/decomposition.h"

#include <float.h>
#include <gsl/gsl_cblas.h>
#include <lapacke.h>

#include "base/vector.h"
#include "linear/hessenberg.h"
#include "linear/operator.h"

/* Up to this order, a call of BLAS costs more than it saves. */
enum { SMALL_ORDER = 12 };

/* A q that is this much shorter than ‖M‖‖M⁺q‖ was not made as a product with M. */
static const double most_cancellation = 1e3;

/* Sets to 0 the values that LAPACK's rounding could have made of 0. Returns how large they may
 * truly be, or 0 if there are none. */
static double drop_rounding(size_t count, size_t order, double *values)
{
    const double largest = fmax(fabs(values[0]), fabs(values[count - 1]));
    const double rounding = 4 * DBL_EPSILON * sqrt((double)order) * largest;
    double doubt = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i]) <= rounding) {
            doubt = fmax(doubt, fabs(values[i]) + DBL_EPSILON * largest);
            values[i] = 0;
        }
    }
    return doubt;
}

/* A symmetric matrix is the same in either order, and LAPACK's columns are our rows. */
static gboolean find_eigenvalues(size_t size, double *matrix, double *values, gboolean vectors)
{
    const lapack_int order = (lapack_int)size;
    return !LAPACKE_dsyevd(LAPACK_COL_MAJOR, vectors ? 'V' : 'N', 'L', order, matrix, order,
                           values) &&
           ipsa_all_finite(size, values);
}

gboolean ipsa_eigen(size_t size, double *matrix, double *values, gboolean vectors)
{
    if (!find_eigenvalues(size, matrix, values, vectors))
        return FALSE;
    drop_rounding(size, size, values);
    return TRUE;
}

static void take_basis(IpsaDecomposition *self, IpsaMatrix *basis)
{
    self->basis = basis;
    self->eigenvalues = g_new0(double, basis->rows);
    self->offset = g_new0(double, basis->rows);
}

/* A q in the range of M has only rounding error in the null space, which a long step would
 * magnify. It is about ε‖M‖‖M⁺q‖. */
static void drop_offset_rounding(IpsaDecomposition *self, double length)
{
    const size_t order = self->order;
    double solution = 0;
    for (size_t i = 0; i < order; i++) {
        if (self->eigenvalues[i] != 0)
            solution = hypot(solution, self->offset[i] / self->eigenvalues[i]);
    }
    const double size = fmax(fabs(self->eigenvalues[0]), fabs(self->eigenvalues[order - 1]));
    const double rounding = 8 * DBL_EPSILON * fmin(size * solution, most_cancellation * length);
    self->offset_doubt = self->doubt > 0 ? DBL_EPSILON * length : 0;
    for (size_t i = 0; i < order; i++) {
        if (self->eigenvalues[i] == 0 && fabs(self->offset[i]) <= rounding) {
            self->offset_doubt = hypot(self->offset_doubt, self->offset[i]);
            self->offset[i] = 0;
        }
    }
}

static gboolean diagonalise(IpsaDecomposition *self, IpsaMatrix *m, const double *q)
{
    const size_t order = self->order;
    take_basis(self, ipsa_matrix_new(order, order, NULL));
    ipsa_copy(order * order, m->data, self->basis->data);
    if (!find_eigenvalues(order, self->basis->data, self->eigenvalues, TRUE))
        return FALSE;
    self->doubt = drop_rounding(order, order, self->eigenvalues);
    ipsa_operator_apply(self->basis, FALSE, q, self->offset, NULL);
    drop_offset_rounding(self, ipsa_norm(order, q));
    return TRUE;
}

static gboolean reduce_to_hessenberg(IpsaDecomposition *self, IpsaMatrix *m, const double *q)
{
    const size_t order = self->order;
    self->offset = g_memdup2(q, order * sizeof *q);
    self->reflections = g_new0(double, order);
    self->hessenberg = g_new(double, ipsa_matrix_stored(m));
    for (size_t i = 0; i < order; i++)
        for (size_t j = 0; j < order; j++)
            self->hessenberg[j * order + i] = m->data[i * order + j];
    return !LAPACKE_dgehrd(LAPACK_COL_MAJOR, (lapack_int)order, 1, (lapack_int)order,
                           self->hessenberg, (lapack_int)order, self->reflections);
}

/* With A = UΣQ, Λ is Σ² and Qq is −ΣUᵀb. LAPACK sees Aᵀ, and so leaves Q and U row by row. */
static gboolean find_singular_values(IpsaDecomposition *self, IpsaMatrix *a, const double *b)
{
    const size_t rank = MIN(a->rows, a->cols);
    take_basis(self, ipsa_matrix_new(rank, a->cols, NULL));
    double *values = self->eigenvalues;
    g_autoptr(IpsaMatrix) left = ipsa_matrix_new(a->rows, rank, NULL);
    g_autofree double *copy = g_memdup2(a->data, ipsa_matrix_stored(a) * sizeof(double));
    const lapack_int cols = (lapack_int)a->cols;
    if (LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', cols, (lapack_int)a->rows, copy, cols, values,
                       self->basis->data, cols, left->data, (lapack_int)rank))
        return FALSE;
    const double doubt = drop_rounding(rank, MAX(a->rows, a->cols), values);
    ipsa_operator_apply(left, TRUE, b, self->offset, NULL);
    for (size_t i = 0; i < rank; i++)
        self->offset[i] *= values[i] > 0;

    /* An error in A turns the part of b that no x reaches into an error in q. */
    if (doubt > 0 || a->rows > rank) {
        ipsa_operator_apply(left, FALSE, self->offset, copy, NULL);
        self->offset_doubt = fmax(doubt, DBL_EPSILON * values[0]) * ipsa_distance(a->rows, copy, b);
    }
    self->doubt = doubt * doubt;
    for (size_t i = 0; i < rank; i++) {
        self->offset[i] *= -values[i];
        values[i] *= values[i];
    }
    return ipsa_all_finite(rank, values);
}

static gboolean normalise(IpsaDecomposition *self, IpsaMatrix *a, const double *b)
{
    const double c = ipsa_operator_orthogonality(a, FALSE);
    take_basis(self, ipsa_operator_scale(1 / sqrt(c), a, NULL));
    ipsa_fill(a->rows, c, self->eigenvalues);
    ipsa_scale(a->rows, -sqrt(c), b, self->offset);
    return TRUE;
}

static void find_extremes(IpsaDecomposition *self)
{
    self->least = self->basis->rows < self->order ? 0 : INFINITY;
    self->greatest = -INFINITY;
    self->least_nonzero = INFINITY;
    for (size_t i = 0; i < self->basis->rows; i++) {
        const double value = self->eigenvalues[i];
        self->least = MIN(self->least, value);
        self->greatest = MAX(self->greatest, value);
        if (value != 0)
            self->least_nonzero = MIN(self->least_nonzero, fabs(value));
    }
}

IpsaDecomposition *ipsa_decomposition_new(IpsaDecompositionKind kind, IpsaMatrix *matrix,
                                          const double *vector)
{
    static gboolean (*const makers[])(IpsaDecomposition *, IpsaMatrix *, const double *) = {
        [IPSA_BY_EIGENVALUES] = diagonalise,
        [IPSA_BY_HESSENBERG] = reduce_to_hessenberg,
        [IPSA_BY_SINGULAR_VALUES] = find_singular_values,
        [IPSA_BY_ORTHOGONALITY] = normalise,
    };
    g_autoptr(IpsaDecomposition) self = g_new(IpsaDecomposition, 1);
    *self = (IpsaDecomposition){.kind = kind, .order = matrix->cols};
    if (!makers[kind](self, matrix, vector))
        return NULL;
    if (self->basis)
        find_extremes(self);
    return g_steal_pointer(&self);
}

void ipsa_decomposition_free(IpsaDecomposition *decomposition)
{
    g_clear_pointer(&decomposition->basis, ipsa_matrix_unref);
    g_free(decomposition->eigenvalues);
    g_free(decomposition->hessenberg);
    g_free(decomposition->reflections);
    g_free(decomposition->offset);
    g_free(decomposition);
}

size_t ipsa_decomposition_scratch(const IpsaDecomposition *decomposition)
{
    const IpsaMatrix *basis = decomposition->basis;
    return basis ? basis->rows + ipsa_operator_scratch(basis) : 3 * decomposition->order;
}

static void solve_small(const IpsaDecomposition *self, IpsaShift by, const double *r, double *out)
{
    const size_t order = self->order;
    const double *basis = self->basis->data;
    double turned[SMALL_ORDER];
    for (size_t k = 0; k < order; k++) {
        double sum = -by.offset * self->offset[k];
        for (size_t i = 0; i < order; i++)
            sum += basis[k * order + i] * r[i];
        turned[k] = sum * (1 / (by.shift + by.step * self->eigenvalues[k]));
    }
    for (size_t i = 0; i < order; i++) {
        double sum = 0;
        for (size_t k = 0; k < order; k++)
            sum += basis[k * order + i] * turned[k];
        out[i] = sum;
    }
}

/* From entries of Qr to those of Qz; or of Q(z − r/σ), if Q has fewer rows than columns. */
static void divide(const IpsaDecomposition *self, IpsaShift by, size_t first, size_t count,
                   double *turned)
{
    const double *values = self->eigenvalues + first;
    const double *offset = self->offset + first;
    const gboolean square = self->basis->rows == self->order;
    const double kept = square ? 1 : 0;
    const double taken = square ? 0 : by.step / by.shift;
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        turned[i] = (turned[i] * (kept - taken * values[i]) - by.offset * offset[i]) /
                    (by.shift + by.step * values[i]);
}

/* Each slab of rows is used twice while it is in the processor's cache. */
static void add_by_slabs(const IpsaDecomposition *self, IpsaShift by, const double *r, double *out,
                         double *turned)
{
    const int order = (int)self->order;
    enum { CACHED_ENTRIES = 32768, ROWS_OF_A_BLAS_KERNEL = 8 };
    const size_t slab =
        MAX(CACHED_ENTRIES / self->order / ROWS_OF_A_BLAS_KERNEL, 1) * ROWS_OF_A_BLAS_KERNEL;
    for (size_t first = 0; first < self->basis->rows; first += slab) {
        const size_t count = MIN(slab, self->basis->rows - first);
        const double *rows = self->basis->data + first * self->order;
        ipsa_fill(count, 0, turned);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)count, order, 1, rows, order, r, 1, 1, turned,
                    1);
        divide(self, by, first, count, turned);
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)count, order, 1, rows, order, turned, 1, 1, out,
                    1);
    }
}

/* Out of line, so that a small solve does not pay for this one's stack frame. */
G_GNUC_NO_INLINE static void solve_large(const IpsaDecomposition *decomposition, IpsaShift by,
                                         const double *r, double *out, double *scratch)
{
    const size_t order = decomposition->order;
    const IpsaMatrix *basis = decomposition->basis;
    if (!basis) {
        for (size_t i = 0; i < order; i++)
            out[i] = r[i] - by.offset * decomposition->offset[i];
        ipsa_hessenberg_solve(order, decomposition->hessenberg, decomposition->reflections,
                              by.shift, by.step, out, scratch);
        return;
    }
    if (basis->layout != IPSA_LAYOUT_DENSE) {
        ipsa_operator_apply(basis, FALSE, r, scratch, scratch + basis->rows);
        divide(decomposition, by, 0, basis->rows, scratch);
        ipsa_operator_apply(basis, TRUE, scratch, out, scratch + basis->rows);
    } else {
        ipsa_fill(order, 0, out);
        add_by_slabs(decomposition, by, r, out, scratch);
    }
    if (basis->rows < order)
        ipsa_add_scaled(order, 1 / by.shift, r, out);
}

void ipsa_decomposition_solve(const IpsaDecomposition *decomposition, IpsaShift by, const double *r,
                              double *out, double *scratch)
{
    const IpsaMatrix *basis = decomposition->basis;
    if (basis && basis->cols <= SMALL_ORDER && basis->rows == basis->cols &&
        basis->layout == IPSA_LAYOUT_DENSE)
        solve_small(decomposition, by, r, out);
    else
        solve_large(decomposition, by, r, out, scratch);
}
