#include "engine/workspace.h"

#include "engine/operations.h"
#include "linear/gram.h"
#include "linear/operator.h"
#include "linear/precise.h"

static size_t product_scratch(const IpsaPart *part)
{
    size_t size = part->map ? ipsa_operator_scratch(part->map) : 0;
    for (size_t i = 0; i < G_N_ELEMENTS(part->values); i++)
        size = MAX(size, part->values[i] ? ipsa_precise_scratch(part->values[i]) : 0);
    for (size_t i = 0; i < G_N_ELEMENTS(part->derived); i++)
        size = MAX(size, part->derived[i] ? ipsa_precise_scratch(part->derived[i]) : 0);
    return size;
}

IpsaWorkspace *ipsa_workspace_new(const IpsaPart *part)
{
    const IpsaOperations *operations = part->kind->operations;
    const size_t size = part->size;
    IpsaWorkspace *workspace = g_new0(IpsaWorkspace, 1);
    workspace->part = part;
    workspace->size = size;
    workspace->u = g_new0(double, 3 * size);
    workspace->z = workspace->u + size;
    workspace->move = workspace->z + size;
    if (operations->scalar_prox) {
        workspace->scratch = g_new0(double, size); /* the slopes */
    } else if (operations->scratch_size) {
        workspace->scratch = g_new0(double, operations->scratch_size(part));
        workspace->indices = g_new0(size_t, size);
    }
    workspace->products = g_new(double, product_scratch(part));
    workspace->inner = part->inner ? ipsa_workspace_new(part->inner) : NULL;
    workspace->to = part->to ? ipsa_workspace_new(part->to) : NULL;
    workspace->compiled = part->compiled ? ipsa_typed_work_new(part->compiled) : NULL;
    workspace->state = operations->new_state ? operations->new_state(workspace) : NULL;
    return workspace;
}

void ipsa_workspace_free(IpsaWorkspace *workspace)
{
    if (workspace->state)
        workspace->part->kind->operations->free_state(workspace->state);
    g_clear_pointer(&workspace->compiled, ipsa_typed_work_free);
    g_clear_pointer(&workspace->to, ipsa_workspace_free);
    g_clear_pointer(&workspace->inner, ipsa_workspace_free);
    g_free(workspace->products);
    g_free(workspace->indices);
    g_free(workspace->scratch);
    g_free(workspace->u);
    g_free(workspace);
}

static void recentre(IpsaWorkspace *workspace, const double *x)
{
    const double *center = workspace->part->center;
    for (size_t i = 0; i < workspace->size; i++)
        workspace->u[i] = center ? x[i] - center[i] : x[i];
}

void ipsa_workspace_prox(IpsaWorkspace *workspace, double t, const double *v, double *out)
{
    const IpsaPart *part = workspace->part;
    const IpsaOperations *operations = part->kind->operations;
    recentre(workspace, v);
    workspace->t = t;
    if (operations->scalar_prox) {
        for (size_t i = 0; i < workspace->size; i++) {
            const IpsaScalarProx prox = operations->scalar_prox(part, i, t, workspace->u[i]);
            workspace->z[i] = prox.z;
            workspace->move[i] = prox.move;
            workspace->scratch[i] = prox.slope;
        }
    } else {
        operations->prox(workspace);
    }
    /* (v − c) + c is not always v, and a point that did not move must come back as it was. */
    const double *center = part->center;
    for (size_t i = 0; i < workspace->size; i++)
        out[i] = !center                              ? workspace->z[i]
                 : workspace->z[i] == workspace->u[i] ? v[i]
                                                      : center[i] + workspace->z[i];
}

void ipsa_workspace_derivative(const IpsaWorkspace *workspace, const double *direction, double *out)
{
    const IpsaOperations *operations = workspace->part->kind->operations;
    if (!operations->scalar_prox) {
        operations->derivative(workspace, direction, out);
        return;
    }
    for (size_t i = 0; i < workspace->size; i++)
        out[i] = workspace->scratch[i] * direction[i];
}

double ipsa_workspace_value(IpsaWorkspace *workspace, const double *x)
{
    recentre(workspace, x);
    return workspace->part->kind->operations->value(workspace, workspace->u);
}

void ipsa_workspace_operator(IpsaWorkspace *workspace, const double *x, double *out)
{
    const IpsaPart *part = workspace->part;
    if (part->fixed) {
        ipsa_typed_apply_partial(workspace->compiled, part->fixed, x, out);
    } else if (workspace->compiled) {
        ipsa_typed_apply(workspace->compiled, x, out);
    } else if (part->kind->operations->gradient) {
        recentre(workspace, x);
        part->kind->operations->gradient(workspace, workspace->u, out);
    } else if (part->kind->traits & IPSA_TRAIT_AFFINE) {
        ipsa_precise_apply(part->derived[IPSA_DERIVED_MATRIX], FALSE, x, 1,
                           part->derived[IPSA_DERIVED_OFFSET]->data, out, workspace->products);
    } else {
        /* (x − prox(x))/t is a subgradient at a point within t of x, which rounds to x. */
        const double t = 0x1p-600;
        ipsa_workspace_prox(workspace, t, x, out);
        ipsa_scale(workspace->size, 1 / t, workspace->move, out);
    }
}

void ipsa_workspace_forward(IpsaWorkspace *workspace, const double *x, double *out)
{
    const IpsaPart *part = workspace->part;
    if (!(part->kind->traits & IPSA_TRAIT_AFFINE)) {
        ipsa_workspace_operator(workspace, x, out);
        return;
    }
    const IpsaMatrix *matrix = part->derived[IPSA_DERIVED_MATRIX];
    const IpsaMatrix *rows = ipsa_affine_term_rows(part);
    if (rows && !rows->implicit && matrix->implicit) {
        ipsa_gram_apply(rows, x, ipsa_entries(part, 1), out, workspace->products);
        return;
    }
    ipsa_operator_apply(matrix, FALSE, x, out, workspace->products);
    ipsa_add_scaled(workspace->size, 1, part->derived[IPSA_DERIVED_OFFSET]->data, out);
}

void ipsa_workspace_map(const IpsaWorkspace *workspace, gboolean transposed, const double *x,
                        double *out)
{
    ipsa_operator_apply(workspace->part->map, transposed, x, out, workspace->products);
}

gboolean ipsa_workspace_minimise(IpsaWorkspace *workspace, const double *c, double *out)
{
    if (!workspace->part->kind->operations->minimise(workspace, c, out))
        return FALSE;
    if (workspace->part->center)
        ipsa_add_scaled(workspace->size, 1, workspace->part->center, out);
    return TRUE;
}
