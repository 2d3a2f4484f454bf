/* The sum of the singular values of x as a matrix. The proximal map lowers each by t (Cai, Candès
 * and Shen, SIAM J. Optim. 20, 2010). */
#include <gsl/gsl_cblas.h>
#include <lapacke.h>

#include "engine/operations.h"
#include "engine/shapes.h"

enum { ROWS };

/* X = UΣVᵀ. Matrices are stored by columns, as x is. */
typedef struct {
    int rows;
    int cols;
    int rank;       /* the lesser of those */
    double *left;   /* U: rows × rank */
    double *right;  /* Vᵀ: rank × cols */
    double *values; /* descending */
    double *core;   /* rank × rank */
    double *spare;  /* as large as X */
} Work;

static gboolean prepare(IpsaPart *part, const char **culprit, GError **error)
{
    *culprit = "rows";
    return ipsa_check_divides(ipsa_scalar(part, ROWS), part->size, error);
}

static size_t scratch_size(const IpsaPart *part)
{
    return 5 * part->size;
}

static Work work_of(const IpsaWorkspace *workspace)
{
    const size_t size = workspace->size;
    const int rows = (int)ipsa_scalar(workspace->part, ROWS);
    const int cols = (int)size / rows;
    double *at = workspace->scratch;
    return (Work){rows,      cols,          MIN(rows, cols), at,
                  at + size, at + 2 * size, at + 3 * size,   at + 4 * size};
}

static gboolean decompose(const IpsaWorkspace *workspace, const Work *work, const double *u,
                          char job)
{
    ipsa_copy(workspace->size, u, work->spare);
    return ipsa_all_finite(workspace->size, u) &&
           LAPACKE_dgesdd(LAPACK_COL_MAJOR, job, work->rows, work->cols, work->spare, work->rows,
                          work->values, work->left, work->rows, work->right, work->rank) == 0;
}

static double value(IpsaWorkspace *workspace, const double *u)
{
    const Work work = work_of(workspace);
    return decompose(workspace, &work, u, 'N') ? ipsa_l1_norm((size_t)work.rank, work.values) : NAN;
}

/* out = Σ weights[k]·uₖvₖᵀ, over the first `count`. */
static void recompose(const Work *work, int count, const double *weights, double *out)
{
    const size_t rows = (size_t)work->rows;
    for (size_t k = 0; k < (size_t)count; k++)
        ipsa_scale(rows, weights[k], work->left + k * rows, work->spare + k * rows);
    ipsa_fill(rows * (size_t)work->cols, 0, out);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, work->rows, work->cols, count, 1,
                work->spare, work->rows, work->right, work->rank, 1, out, work->rows);
}

static void prox(IpsaWorkspace *workspace)
{
    const Work work = work_of(workspace);
    if (!decompose(workspace, &work, workspace->u, 'S')) {
        ipsa_workspace_give_up(workspace);
        return;
    }
    workspace->unsolved = FALSE;
    int kept = 0;
    for (; kept < work.rank && work.values[kept] > workspace->t; kept++)
        work.core[kept] = work.values[kept] - workspace->t;
    recompose(&work, kept, work.core, workspace->z);
    for (int k = 0; k < work.rank; k++)
        work.core[k] = fmin(work.values[k], workspace->t);
    recompose(&work, work.rank, work.core, workspace->move);
}

/* max(σ − t, 0)/σ */
static double fraction_kept(double sigma, double t)
{
    return sigma > t ? 1 - t / sigma : 0;
}

/* With f(σ) = max(σ − t, 0), the symmetric part of UᵀHV is multiplied by (f(σᵢ) − f(σⱼ))/(σᵢ − σⱼ),
 * and the skew part by (f(σᵢ) + f(σⱼ))/(σᵢ + σⱼ). From this goes what the caller adds for it. */
static void weigh_core(const Work *work, double t)
{
    const gboolean tall = work->rows >= work->cols;
    for (int j = 0; j < work->rank; j++) {
        for (int i = 0; i <= j; i++) {
            const double high = work->values[i];
            const double low = work->values[j];
            const double even = low > t ? 1 : high > t ? (high - t) / (high - low) : 0;
            const double odd = high > t ? (high - t + fmax(low - t, 0)) / (high + low) : 0;
            const double above = work->core[j * work->rank + i];
            const double below = work->core[i * work->rank + j];
            const double symmetric = even * (above + below) / 2;
            const double skew = odd * (above - below) / 2;
            work->core[j * work->rank + i] =
                symmetric + skew - above * fraction_kept(tall ? low : high, t);
            work->core[i * work->rank + j] =
                symmetric - skew - below * fraction_kept(tall ? high : low, t);
        }
    }
}

/* What of H lies outside the span of U, or of V if X is wide, shrinks as its singular value does.
 * All of HV, or of UᵀH, is shrunk so, and the core makes up the difference. */
static void derivative(const IpsaWorkspace *workspace, const double *direction, double *out)
{
    const Work work = work_of(workspace);
    const int m = work.rows;
    const int n = work.cols;
    const int r = work.rank;
    double *half = work.spare;
    if (m >= n) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, m, r, n, 1, direction, m, work.right,
                    r, 0, half, m);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, r, r, m, 1, work.left, m, half, m, 0,
                    work.core, r);
        weigh_core(&work, workspace->t);
        for (int k = 0; k < r; k++)
            cblas_dscal(m, fraction_kept(work.values[k], workspace->t), half + (ptrdiff_t)k * m, 1);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, r, r, 1, work.left, m, work.core,
                    r, 1, half, m);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, n, r, 1, half, m, work.right, r,
                    0, out, m);
        return;
    }
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, r, n, m, 1, work.left, m, direction, m, 0,
                half, r);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, r, r, n, 1, half, r, work.right, r, 0,
                work.core, r);
    weigh_core(&work, workspace->t);
    for (int k = 0; k < r; k++)
        cblas_dscal(n, fraction_kept(work.values[k], workspace->t), half + k, r);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, r, n, r, 1, work.core, r, work.right, r,
                1, half, r);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, n, r, 1, work.left, m, half, r, 0,
                out, m);
}

const IpsaKind ipsa_term_nuclear_norm = {
    .name = "nuclear-norm",
    .title = "Nuclear norm",
    .formula = "φ(x) = Σ σ_i(X)",
    .summary = "Favours low rank; x lists the columns of the matrix X.",
    .parameters = {{"rows", "How many rows the matrix has", IPSA_SHAPE_SCALAR, IPSA_RANGE_POSITIVE,
                    NULL, "1"}},
    .traits = IPSA_TRAIT_CONVEX | IPSA_TRAIT_GRADIENT | IPSA_TRAIT_SHARP,
    .operations = &(const IpsaOperations){.prepare = prepare,
                                          .scratch_size = scratch_size,
                                          .value = value,
                                          .prox = prox,
                                          .derivative = derivative},
};
