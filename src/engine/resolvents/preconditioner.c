#include "engine/resolvents/preconditioner.h"

#include "base/vector.h"
#include "engine/resolvents/jacobian.h"
#include "engine/resolvents/tuning.h"
#include "linear/operator.h"

struct IpsaPreconditioner {
    const IpsaPenalties *penalties;
    IpsaKkt *kkt;
    IpsaPreconditioning kind;
    double *diagonal;
    /* The derivative of each typed term, or NULL, and the kind that it was last sought for. */
    IpsaMatrix **typed;
    int typed_sought;
    gboolean omits_typed;   /* from the system as it stands, as for the next */
    size_t omitted_columns; /* of the proximal maps' derivatives that the complete kind has */
};

enum { NOT_SOUGHT = -1 };

IpsaPreconditioner *ipsa_preconditioner_new(const IpsaPenalties *penalties)
{
    const IpsaSum *sum = penalties->sum;
    IpsaPreconditioner *self = g_new(IpsaPreconditioner, 1);
    *self = (IpsaPreconditioner){
        .penalties = penalties,
        .kkt = ipsa_kkt_new(sum->d, ipsa_sum_is_symmetric(sum), sum->monitor->cancellable),
        .diagonal = g_new(double, sum->d),
        .typed = g_new0(IpsaMatrix *, sum->typed->len),
        .typed_sought = NOT_SOUGHT,
    };
    return self;
}

void ipsa_preconditioner_reset(IpsaPreconditioner *preconditioner)
{
    for (guint k = 0; k < preconditioner->penalties->sum->typed->len; k++)
        g_clear_pointer(&preconditioner->typed[k], ipsa_matrix_unref);
    preconditioner->typed_sought = NOT_SOUGHT;
}

void ipsa_preconditioner_free(IpsaPreconditioner *preconditioner)
{
    ipsa_preconditioner_reset(preconditioner);
    ipsa_kkt_free(preconditioner->kkt);
    g_free(preconditioner->typed);
    g_free(preconditioner->diagonal);
    g_free(preconditioner);
}

static gboolean add_level(const IpsaAffine *level, double weight, double *diagonal, IpsaKkt *kkt)
{
    ipsa_add_scaled(level->dimension, weight, level->diagonal, diagonal);
    if (level->order == 0)
        return TRUE;
    if (!level->block->implicit) {
        ipsa_kkt_add_square(kkt, weight, level->block, level->support);
        return TRUE;
    }
    const gboolean has_square = level->square && !level->square->implicit;
    const gboolean has_rows = level->rows && !level->rows->implicit;
    if (has_square)
        ipsa_kkt_add_square(kkt, weight, level->square, level->support);
    if (has_rows)
        ipsa_fill(level->rows->rows, 1 / weight,
                  ipsa_kkt_add_rows(kkt, level->rows, level->support));
    return (has_square || !level->square) && (has_rows || !level->rows);
}

gboolean ipsa_add_levels_to_system(const IpsaSum *sum, const double *weights, double *diagonal,
                                   IpsaKkt *kkt)
{
    gboolean complete = TRUE;
    for (IpsaRole role = IPSA_ROLE_LOWER; role <= IPSA_ROLE_UPPER; role++) {
        if (sum->levels[role] && weights[role] > 0)
            complete &= add_level(sum->levels[role], weights[role], diagonal, kkt);
    }
    return complete;
}

static void typed_derivative(gpointer data, const double *x, double *out)
{
    ipsa_typed_derivative(((const IpsaWorkspace *)data)->compiled, x, out);
}

/* I − the derivative of the proximal map */
static void move_derivative(gpointer data, const double *x, double *out)
{
    const IpsaWorkspace *workspace = data;
    ipsa_workspace_derivative(workspace, x, out);
    ipsa_subtract(workspace->size, x, out, out);
}

static void add_typed(IpsaPreconditioner *self)
{
    const IpsaSum *sum = self->penalties->sum;
    self->omits_typed = FALSE;
    for (guint k = 0; k < sum->typed->len; k++) {
        IpsaWorkspace *workspace = sum->typed->pdata[k];
        const IpsaLinearMap map = {workspace->size, typed_derivative, workspace,
                                   sum->monitor->cancellable};
        if (self->typed_sought == NOT_SOUGHT)
            self->typed[k] = ipsa_jacobian_banded(&map);
        if (!self->typed[k] && self->kind != IPSA_PRECONDITION_DIAGONAL &&
            self->typed_sought <= IPSA_PRECONDITION_DIAGONAL)
            self->typed[k] = ipsa_jacobian_by_columns(&map);
        if (self->typed[k])
            ipsa_kkt_add_square(self->kkt, ipsa_sum_weight(sum, workspace), self->typed[k],
                                workspace->part->on);
        self->omits_typed |= !self->typed[k];
    }
    self->typed_sought = MAX(self->typed_sought, (int)self->kind);
}

/* Adds weight·MᵀWM. */
static void add_mapped(const IpsaPreconditioner *self, const IpsaPart *part, double weight,
                       IpsaMatrix *w)
{
    if (w->layout == IPSA_LAYOUT_DIAGONAL) {
        double *e = ipsa_kkt_add_rows(self->kkt, part->map, part->on);
        for (size_t i = 0; i < w->rows; i++)
            e[i] = w->data[i] > 0 ? 1 / (weight * w->data[i]) : INFINITY;
        return;
    }
    g_autoptr(IpsaMatrix) transposed = ipsa_operator_transpose(part->map, NULL);
    g_autoptr(IpsaMatrix) right = ipsa_operator_product(w, part->map, NULL);
    g_autoptr(IpsaMatrix) product =
        transposed && right ? ipsa_operator_product(transposed, right, NULL) : NULL;
    if (product && !product->implicit)
        ipsa_kkt_add_square(self->kkt, weight, product, part->on);
}

static void add_penalty(IpsaPreconditioner *self, const IpsaPenalty *penalty)
{
    const IpsaPart *part = penalty->outer->part;
    const gboolean mapped = ipsa_penalty_is_mapped(penalty);
    const gboolean separable = ipsa_penalty_is_separable(penalty);
    if ((mapped && part->map->implicit) || (!separable && self->kind == IPSA_PRECONDITION_DIAGONAL))
        return;
    const IpsaLinearMap map = {penalty->workspace->size, move_derivative, penalty->workspace,
                               self->penalties->sum->monitor->cancellable};
    g_autoptr(IpsaMatrix) w = ipsa_jacobian_banded(&map);
    if (!w && self->kind == IPSA_PRECONDITION_COMPLETE)
        w = ipsa_jacobian_by_columns(&map);
    const double weight = self->penalties->sigma / (penalty->length * penalty->length);
    if (!w)
        self->omitted_columns += map.size <= IPSA_MOST_COLUMNS ? map.size : 0;
    else if (mapped)
        add_mapped(self, part, weight, w);
    else
        ipsa_kkt_add_square(self->kkt, weight, w, part->on);
}

gboolean ipsa_preconditioner_prepare(IpsaPreconditioner *self, IpsaPreconditioning kind)
{
    const IpsaPenalties *penalties = self->penalties;
    const IpsaSum *sum = penalties->sum;
    if (kind == IPSA_PRECONDITION_COMPLETE && self->kind != kind && self->omitted_columns == 0)
        return FALSE;
    self->kind = kind;
    self->omitted_columns = 0;
    ipsa_add_levels_to_system(sum, sum->weights, ipsa_kkt_begin(self->kkt), self->kkt);
    ipsa_rows_add_to_system(penalties->rows, penalties->active, 1 / penalties->sigma, self->kkt);
    add_typed(self);
    for (size_t k = 0; k < penalties->part_count; k++)
        add_penalty(self, &penalties->parts[k]);
    if (kind != IPSA_PRECONDITION_DIAGONAL)
        return ipsa_kkt_factor(self->kkt);

    ipsa_kkt_diagonal(self->kkt, self->diagonal);
    for (size_t i = 0; i < sum->d; i++)
        self->diagonal[i] = fmax(self->diagonal[i], 1);
    return TRUE;
}

size_t ipsa_preconditioner_break_even(IpsaPreconditioner *self)
{
    const IpsaSum *sum = self->penalties->sum;
    const GArray *blocks = self->penalties->rows->blocks;
    if (self->kind != IPSA_PRECONDITION_DIAGONAL)
        return MAX(IPSA_FACTORED_ITERATIONS, self->omitted_columns);
    double product = (double)sum->d;
    for (IpsaRole role = IPSA_ROLE_LOWER; role <= IPSA_ROLE_UPPER; role++) {
        if (sum->levels[role] && sum->levels[role]->order > 0)
            product += ipsa_operator_cost(sum->levels[role]->block);
    }
    for (guint b = 0; b < blocks->len; b++)
        product += 2 * ipsa_operator_cost(g_array_index(blocks, IpsaRowBlock, b).normals);
    const double cost = ipsa_kkt_dense_cost(self->kkt);
    if (self->omits_typed || isinf(cost))
        return IPSA_DIAGONAL_ITERATIONS;
    return (size_t)fmin(cost / (IPSA_FACTORING_SPEED * product), IPSA_DIAGONAL_ITERATIONS);
}

void ipsa_preconditioner_apply(IpsaPreconditioner *preconditioner, double *x)
{
    if (preconditioner->kind != IPSA_PRECONDITION_DIAGONAL) {
        ipsa_kkt_solve(preconditioner->kkt, x, 0, NULL);
        return;
    }
    for (size_t i = 0; i < preconditioner->penalties->sum->d; i++)
        x[i] /= preconditioner->diagonal[i];
}
