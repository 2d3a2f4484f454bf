#include "analysis/reference/evenness.h"

#include <lapacke.h>

#include "analysis/reference/wide.h"
#include "base/vector.h"
#include "engine/operations.h"
#include "linear/operator.h"
#include "linear/sparse.h"

/* Of the largest force to the least. The path itself reaches about 10¹² in f and 10⁶ in g. */
static const double widest_ratio[IPSA_ROLE_COUNT] = {
    [IPSA_ROLE_LOWER] = 1e7, [IPSA_ROLE_UPPER] = 1e6};
/* Below this fraction of the largest, a singular value is the rounding error of a 0. */
static const double null_fraction = 1e-13;
/* Multiplications, for singular values. */
static const double most_work = 1e9;

typedef struct {
    double length;
    gboolean constants;
    double least;
    double greatest;
} Forces;

static void note(Forces *forces, double force)
{
    if (force != 0 && isfinite(force)) {
        forces->least = fmin(forces->least, fabs(force));
        forces->greatest = fmax(forces->greatest, fabs(force));
    }
}

static void note_slope(Forces *forces, const IpsaPart *term, double slope)
{
    const gboolean squared = ipsa_affine_term_rows(term) != NULL;
    note(forces, term->weight * (squared ? slope * slope : slope) * forces->length);
}

/* Rows of like lengths may still be nearly parallel. */
static void note_singular_values(Forces *forces, const IpsaPart *term, const IpsaMatrix *a)
{
    const size_t count = MIN(a->rows, a->cols);
    if ((double)count * (double)a->rows * (double)a->cols > most_work)
        return;
    g_autofree double *dense = g_new0(double, a->rows * a->cols);
    g_autofree double *values = g_new0(double, count);
    for (size_t i = 0; i < a->rows; i++) {
        for (int k = a->starts[i]; k < a->starts[i + 1]; k++)
            dense[i * a->cols + (size_t)a->columns[k]] = a->data[k];
    }
    const lapack_int cols = (lapack_int)a->cols;
    if (LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'N', cols, (lapack_int)a->rows, dense, cols, values, NULL,
                       1, NULL, 1) != 0)
        return;
    for (size_t k = 0; k < count && values[k] > null_fraction * values[0]; k++)
        note_slope(forces, term, values[k]);
}

static void note_affine(Forces *forces, const IpsaPart *term)
{
    IpsaMatrix *rows = ipsa_affine_term_rows(term);
    IpsaMatrix *given = rows ? rows : term->derived[IPSA_DERIVED_MATRIX];
    g_autoptr(IpsaMatrix) a = given->implicit ? NULL : ipsa_sparse_of(given, NULL);
    if (!a) {
        note_slope(forces, term, ipsa_operator_norm_bound(given));
        return;
    }
    const IpsaMatrix *constant =
        rows ? ipsa_part_value(term, "b") : term->derived[IPSA_DERIVED_OFFSET];
    for (size_t i = 0; i < a->rows; i++) {
        const double slope =
            ipsa_norm((size_t)(a->starts[i + 1] - a->starts[i]), a->data + a->starts[i]);
        note_slope(forces, term, slope);
        if (constant && (forces->constants || (slope == 0 && !rows)))
            note(forces, term->weight * constant->data[i] * (rows ? slope : 1));
    }
    if (ipsa_matrix_stored(a) > MIN(a->rows, a->cols))
        note_singular_values(forces, term, a);
}

static void note_other(Forces *forces, const IpsaPart *term)
{
    g_autoptr(IpsaWorkspace) workspace = ipsa_workspace_new(term);
    g_autofree double *x = g_new0(double, 2 * term->size);
    double *force = x + term->size;
    for (size_t i = 0; i < term->size; i++)
        x[i] = forces->length * fabs(ipsa_scatter_of(i)) / sqrt((double)term->size);
    ipsa_workspace_operator(workspace, x, force);
    note(forces, term->weight * ipsa_norm(term->size, force));
}

gboolean ipsa_forces_are_even(const IpsaProblem *problem, double length, gboolean constants)
{
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        Forces forces = {length, constants, INFINITY, 0};
        for (size_t i = 0; i < ipsa_problem_count(problem, level); i++) {
            const IpsaPart *term = ipsa_problem_part(problem, level, i);
            if (term->derived[IPSA_DERIVED_MATRIX] && term->kind->traits & IPSA_TRAIT_AFFINE)
                note_affine(&forces, term);
            else
                note_other(&forces, term);
        }
        if (forces.greatest > widest_ratio[level] * forces.least)
            return FALSE;
    }
    return TRUE;
}
