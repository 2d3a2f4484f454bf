/* KLU factors the sparse part, and LAPACK the Schur complement of a border of dense rows and
 * columns. Diagonal pivots keep the factors sparse, so they are taken however small, until
 * iterative refinement fails to make up for them; from then on one of the two factors the whole,
 * and chooses its pivots. UMFPACK would keep a dense front for each column of a dense block of
 * rows. */
#include "analysis/reference/bordered.h"

#include <gsl/gsl_cblas.h>
#include <lapacke.h>
#include <suitesparse/klu.h>

#include "base/vector.h"

enum { MOST_REFINEMENTS = 16 };

/* In sparse operations, each of which takes as long as this many dense ones. */
static const double most_flops = 3e9;
static const double dense_speedup = 12;
/* The least ratio of a diagonal pivot to its column, before and after that failure. */
static const double any_pivot = 1e-30;
static const double safe_pivot = 1e-3;
static const double backward_error = 4e-15;
/* Refinement is given up when a pass leaves more than this fraction of the residual. */
static const double slowest_rate = 0.3;
/* How many times dearer sparse factors tend to be, once pivots leave the diagonal. */
static const double pivoting_cost = 4;

/* With the unknowns in the order of `places`, the matrix is [B E; C D]. */
struct IpsaBordered {
    size_t n;
    int *starts;
    int *rows;
    double *values;
    double *residual;
    double *permuted;
    size_t *places;
    size_t inner; /* the order of B */
    int *inner_starts;
    int *inner_rows;
    double *inner_values;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    /* Column by column: B⁻¹E, then C, then the factors of D − CB⁻¹E. */
    double *border;
    lapack_int *pivots;
};

double ipsa_largest_magnitude(size_t size, const double *values)
{
    double largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = MAX(largest, fabs(values[i]));
    return largest;
}

/* Puts the columns with at least `dense` entries in the border, and analyses the rest. Returns the
 * cost of a factorisation. */
static double arrange(IpsaBordered *lu, int dense)
{
    size_t last = lu->n;
    lu->inner = 0;
    for (size_t j = 0; j < lu->n; j++)
        lu->places[j] = lu->starts[j + 1] - lu->starts[j] < dense ? lu->inner++ : --last;
    int count = 0;
    for (size_t j = 0; j < lu->n; j++) {
        if (lu->places[j] >= lu->inner)
            continue;
        for (int k = lu->starts[j]; k < lu->starts[j + 1]; k++) {
            if (lu->places[lu->rows[k]] < lu->inner)
                lu->inner_rows[count++] = (int)lu->places[lu->rows[k]];
        }
        lu->inner_starts[lu->places[j] + 1] = count;
    }
    klu_free_numeric(&lu->numeric, &lu->common);
    klu_free_symbolic(&lu->symbolic, &lu->common);
    g_clear_pointer(&lu->border, g_free);
    const double inner = (double)lu->inner;
    const double outer = (double)lu->n - inner;
    const double cost = 2 * outer * outer * (inner + outer / 3) / dense_speedup;
    if (lu->inner == 0)
        return cost;
    lu->symbolic = klu_analyze((int)lu->inner, lu->inner_starts, lu->inner_rows, &lu->common);
    return lu->symbolic ? cost + lu->symbolic->est_flops + 4 * outer * lu->symbolic->lnz : INFINITY;
}

IpsaBordered *ipsa_bordered_new(size_t n, int *starts, int *rows)
{
    IpsaBordered *lu = g_new(IpsaBordered, 1);
    *lu = (IpsaBordered){.n = n, .starts = starts, .rows = rows, .residual = g_new(double, 2 * n)};
    lu->permuted = lu->residual + n;
    lu->places = g_new(size_t, n);
    lu->pivots = g_new(lapack_int, n);
    lu->inner_starts = g_new0(int, n + 1);
    lu->inner_rows = g_new(int, (size_t)starts[n]);
    lu->inner_values = g_new(double, (size_t)starts[n]);
    klu_defaults(&lu->common);
    lu->common.btf = FALSE;
    lu->common.scale = 0;
    lu->common.tol = any_pivot;

    int densest = 0;
    for (size_t j = 0; j < n; j++)
        densest = MAX(densest, starts[j + 1] - starts[j]);
    const int choices[] = {0, densest / 2, G_MAXINT}; /* all, the densest, or none */
    int best = 0;
    double least = INFINITY;
    for (size_t k = 0; k < G_N_ELEMENTS(choices); k++) {
        const double cost = arrange(lu, choices[k]);
        best = cost < least ? choices[k] : best;
        least = fmin(least, cost);
    }
    if ((best == G_MAXINT ? least : arrange(lu, best)) > most_flops)
        g_clear_pointer(&lu, ipsa_bordered_free);
    return lu;
}

void ipsa_bordered_free(IpsaBordered *lu)
{
    klu_free_numeric(&lu->numeric, &lu->common);
    klu_free_symbolic(&lu->symbolic, &lu->common);
    g_free(lu->residual);
    g_free(lu->places);
    g_free(lu->pivots);
    g_free(lu->inner_starts);
    g_free(lu->inner_rows);
    g_free(lu->inner_values);
    g_free(lu->border);
    g_free(lu);
}

static void distribute(IpsaBordered *lu)
{
    const size_t inner = lu->inner;
    const size_t outer = lu->n - inner;
    if (!lu->border)
        lu->border = g_new(double, (lu->n + inner) * outer + 1);
    ipsa_fill((lu->n + inner) * outer, 0, lu->border);
    size_t count = 0;
    for (size_t column = 0; column < lu->n; column++) {
        const size_t j = lu->places[column];
        for (int k = lu->starts[column]; k < lu->starts[column + 1]; k++) {
            const size_t i = lu->places[lu->rows[k]];
            if (i >= inner)
                lu->border[(inner + j) * outer + i - inner] = lu->values[k];
            else if (j >= inner)
                lu->border[(j - inner) * inner + i] = lu->values[k];
            else
                lu->inner_values[count++] = lu->values[k];
        }
    }
}

static gboolean is_safe(const IpsaBordered *lu)
{
    return lu->inner == 0 || lu->common.tol == safe_pivot;
}

/* Diagonal pivots give the factors one pattern, which need not be sought again. */
static gboolean factor_inner(IpsaBordered *lu)
{
    if (lu->numeric && !is_safe(lu) && lu->common.noffdiag == 0)
        return klu_refactor(lu->inner_starts, lu->inner_rows, lu->inner_values, lu->symbolic,
                            lu->numeric, &lu->common);
    klu_free_numeric(&lu->numeric, &lu->common);
    lu->numeric =
        klu_factor(lu->inner_starts, lu->inner_rows, lu->inner_values, lu->symbolic, &lu->common);
    return lu->numeric != NULL;
}

static gboolean factor(IpsaBordered *lu)
{
    const int inner = (int)lu->inner;
    const int outer = (int)lu->n - inner;
    distribute(lu);
    double *below = lu->border + lu->inner * (size_t)outer;
    double *corner = below + lu->inner * (size_t)outer;
    if (inner > 0) {
        if (!factor_inner(lu))
            return FALSE;
        if (outer == 0)
            return TRUE;
        klu_solve(lu->symbolic, lu->numeric, inner, outer, lu->border, &lu->common);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, outer, outer, inner, -1, below,
                    outer, lu->border, inner, 1, corner, outer);
    }
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, outer, outer, corner, outer, lu->pivots) == 0;
}

static gboolean factor_safely(IpsaBordered *lu)
{
    lu->common.tol = safe_pivot;
    const double dense = arrange(lu, 0);
    const double sparse = arrange(lu, G_MAXINT);
    const double cost = dense < fmin(pivoting_cost * sparse, most_flops) ? arrange(lu, 0) : sparse;
    return cost <= most_flops && factor(lu);
}

gboolean ipsa_bordered_factor(IpsaBordered *lu, double *values)
{
    lu->values = values;
    return factor(lu) || (!is_safe(lu) && factor_safely(lu));
}

static void substitute(IpsaBordered *lu, double *vector)
{
    const int inner = (int)lu->inner;
    const int outer = (int)lu->n - inner;
    const double *below = lu->border + lu->inner * (size_t)outer;
    double *head = lu->permuted;
    double *tail = head + inner;
    for (size_t i = 0; i < lu->n; i++)
        head[lu->places[i]] = vector[i];
    if (inner > 0)
        klu_solve(lu->symbolic, lu->numeric, inner, 1, head, &lu->common);
    if (outer > 0) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, outer, inner, -1, below, outer, head, 1, 1, tail,
                    1);
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', outer, 1, below + lu->inner * (size_t)outer,
                            outer, lu->pivots, tail, outer);
        cblas_dgemv(CblasColMajor, CblasNoTrans, inner, outer, -1, lu->border, MAX(inner, 1), tail,
                    1, 1, head, 1);
    }
    for (size_t i = 0; i < lu->n; i++)
        vector[i] = head[lu->places[i]];
}

/* Returns whether the residual came down to rounding. */
static gboolean refine(IpsaBordered *lu, const double *right, double *out)
{
    ipsa_fill(lu->n, 0, out);
    ipsa_copy(lu->n, right, lu->residual);
    double last = INFINITY;
    for (int pass = 0; pass < MOST_REFINEMENTS; pass++) {
        substitute(lu, lu->residual);
        ipsa_add_scaled(lu->n, 1, lu->residual, out);
        ipsa_copy(lu->n, right, lu->residual);
        for (size_t j = 0; j < lu->n; j++) {
            for (int k = lu->starts[j]; k < lu->starts[j + 1]; k++)
                lu->residual[lu->rows[k]] -= lu->values[k] * out[j];
        }
        const double size = ipsa_largest_magnitude(lu->n, right) +
                            sqrt((double)lu->n) * ipsa_largest_magnitude(lu->n, out);
        const double left = ipsa_largest_magnitude(lu->n, lu->residual);
        if (left <= backward_error * size)
            return ipsa_all_finite(lu->n, out);
        if (pass > 1 && left > slowest_rate * last)
            break;
        last = left;
    }
    return FALSE;
}

gboolean ipsa_bordered_solve(IpsaBordered *lu, const double *right, double *out)
{
    if (!refine(lu, right, out) && !is_safe(lu)) {
        if (!factor_safely(lu))
            return FALSE;
        refine(lu, right, out);
    }
    return ipsa_all_finite(lu->n, out);
}
