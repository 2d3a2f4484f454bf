#include "engine/resolvents/newton-dense.h"

#include "base/vector.h"
#include "engine/resolvents/tuning.h"
#include "linear/lu.h"

struct IpsaNewtonDense {
    const IpsaPenalties *penalties;
    size_t d;
    gboolean has_smooth;
    double *smooth; /* N without the penalties, row by row */
    double *factors;
    double *row_sizes;
    double *unit;
    double *column;
    int *swaps;
};

IpsaNewtonDense *ipsa_newton_dense_new(const IpsaPenalties *penalties)
{
    const size_t d = penalties->sum->d;
    IpsaNewtonDense *dense = g_new0(IpsaNewtonDense, 1);
    dense->penalties = penalties;
    dense->d = d;
    dense->smooth = g_new0(double, (2 * d + 3) * d);
    dense->factors = dense->smooth + d * d;
    dense->row_sizes = dense->factors + d * d;
    dense->unit = dense->row_sizes + d;
    dense->column = dense->unit + d;
    dense->swaps = g_new(int, d);
    return dense;
}

void ipsa_newton_dense_free(IpsaNewtonDense *dense)
{
    g_free(dense->swaps);
    g_free(dense->smooth);
    g_free(dense);
}

void ipsa_newton_dense_reset(IpsaNewtonDense *dense)
{
    dense->has_smooth = FALSE;
}

static void add_level(const IpsaAffine *affine, double weight, double *matrix)
{
    const size_t d = affine->dimension;
    const double *block = ipsa_affine_dense(affine);
    for (size_t i = 0; i < d; i++)
        matrix[i * d + i] += weight * affine->diagonal[i];
    for (size_t i = 0; i < affine->order; i++) {
        double *row = matrix + affine->support[i] * d;
        for (size_t j = 0; j < affine->order; j++)
            row[affine->support[j]] += weight * block[i * affine->order + j];
    }
}

static void add_typed(const IpsaNewtonDense *dense, const IpsaWorkspace *workspace, double weight)
{
    const size_t *on = workspace->part->on;
    ipsa_fill(workspace->size, 0, dense->unit);
    for (size_t j = 0; j < workspace->size; j++) {
        dense->unit[j] = 1;
        ipsa_typed_derivative(workspace->compiled, dense->unit, dense->column);
        dense->unit[j] = 0;
        for (size_t i = 0; i < workspace->size; i++)
            dense->smooth[on[i] * dense->d + on[j]] += weight * dense->column[i];
    }
}

static void assemble_smooth(IpsaNewtonDense *dense)
{
    const IpsaSum *sum = dense->penalties->sum;
    const size_t d = sum->d;
    ipsa_fill(d * d, 0, dense->smooth);
    for (size_t i = 0; i < d; i++)
        dense->smooth[i * d + i] = 1;
    for (IpsaRole level = IPSA_ROLE_LOWER; level <= IPSA_ROLE_UPPER; level++) {
        if (sum->levels[level])
            add_level(sum->levels[level], sum->weights[level], dense->smooth);
    }
    for (guint k = 0; k < sum->typed->len; k++)
        add_typed(dense, sum->typed->pdata[k], ipsa_sum_weight(sum, sum->typed->pdata[k]));
    dense->has_smooth = TRUE;
}

/* The derivative of a penalty is symmetric, so its columns are its rows. */
static void add_penalty(const IpsaNewtonDense *dense, const IpsaPenalty *penalty)
{
    const size_t d = dense->d;
    const IpsaPart *part = penalty->outer->part;
    const gboolean diagonal =
        ipsa_penalty_is_separable(penalty) && !ipsa_penalty_is_mapped(penalty);
    ipsa_fill(d, diagonal, dense->unit);
    if (diagonal) {
        ipsa_fill(d, 0, dense->column);
        ipsa_penalty_add_derivative(dense->penalties, penalty, dense->unit, dense->column);
        for (size_t i = 0; i < d; i++)
            dense->factors[i * d + i] += dense->column[i];
        return;
    }
    for (size_t j = 0; j < part->size; j++) {
        dense->unit[part->on[j]] = 1;
        ipsa_penalty_add_derivative(dense->penalties, penalty, dense->unit,
                                    dense->factors + part->on[j] * d);
        dense->unit[part->on[j]] = 0;
    }
}

static void add_rows(const IpsaNewtonDense *dense, const IpsaRowBlock *block)
{
    const IpsaPart *part = block->part;
    double *normal = dense->column;
    for (size_t k = 0; k < block->normals->rows; k++) {
        if (!dense->penalties->active[block->first + k])
            continue;
        for (size_t i = 0; i < part->size; i++)
            normal[i] = ipsa_matrix_at(block->normals, k, i);
        for (size_t i = 0; i < part->size; i++) {
            if (normal[i] != 0)
                ipsa_scatter_add(part, dense->penalties->sigma * normal[i], normal,
                                 dense->factors + part->on[i] * dense->d);
        }
    }
}

gboolean ipsa_newton_dense_factor(IpsaNewtonDense *dense)
{
    const IpsaPenalties *penalties = dense->penalties;
    const size_t d = dense->d;
    if (!dense->has_smooth)
        assemble_smooth(dense);
    ipsa_copy(d * d, dense->smooth, dense->factors);
    for (size_t k = 0; k < penalties->part_count; k++)
        add_penalty(dense, &penalties->parts[k]);
    for (guint b = 0; b < penalties->rows->blocks->len; b++)
        add_rows(dense, &g_array_index(penalties->rows->blocks, IpsaRowBlock, b));
    for (size_t i = 0; i < d; i++)
        dense->row_sizes[i] = ipsa_norm(d, dense->factors + i * d);
    if (!ipsa_lu_factor(d, dense->factors, dense->swaps, NULL))
        return FALSE;
    /* A pivot that is all rounding error would make every correction seem small. */
    for (size_t i = 0; i < d; i++) {
        if (!(fabs(dense->factors[i * d + i]) > IPSA_ROUNDING / 2 * dense->row_sizes[i]))
            return FALSE;
    }
    return TRUE;
}

void ipsa_newton_dense_solve(const IpsaNewtonDense *dense, double *x)
{
    ipsa_lu_solve(dense->d, dense->factors, dense->swaps, x);
}
