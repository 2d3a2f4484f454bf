#include "engine/subproblems/values.h"

#include "engine/operations.h"
#include "linear/operator.h"

typedef struct {
    IpsaWorkspace *workspace;
    IpsaDependence dependence;
    const IpsaMatrix *quadratic;
} Term;

struct IpsaTermValues {
    size_t d;
    size_t count;
    Term *terms;
    /* On one term's coordinates. */
    double *a;
    double *u;
    double *image;
    double *product;
};

IpsaDependence ipsa_term_dependence(const IpsaPart *term)
{
    if (term->kind->traits & IPSA_TRAIT_GRADIENT)
        return IPSA_DEPENDENCE_POTENTIAL;
    return term->kind->parameters[0].shape == IPSA_SHAPE_BIFUNCTION ? IPSA_DEPENDENCE_TYPED
                                                                    : IPSA_DEPENDENCE_QUADRATIC;
}

IpsaMatrix *ipsa_term_quadratic_part(const IpsaPart *term)
{
    IpsaMatrix *b = ipsa_part_value(term, "B");
    return b && ipsa_operator_norm_bound(b) > 0 ? b : NULL;
}

IpsaTermValues *ipsa_term_values_new(const GPtrArray *terms, size_t dimension)
{
    IpsaTermValues *values = g_new0(IpsaTermValues, 1);
    values->d = dimension;
    values->terms = g_new0(Term, terms->len);
    for (guint k = 0; k < terms->len; k++) {
        const IpsaPart *part = terms->pdata[k];
        if (part->weight > 0)
            values->terms[values->count++] =
                (Term){ipsa_workspace_new(part), ipsa_term_dependence(part),
                       ipsa_term_quadratic_part(part)};
    }
    values->a = g_new0(double, 4 * dimension);
    values->u = values->a + dimension;
    values->image = values->u + dimension;
    values->product = values->image + dimension;
    return values;
}

void ipsa_term_values_free(IpsaTermValues *values)
{
    for (size_t k = 0; k < values->count; k++)
        ipsa_workspace_free(values->terms[k].workspace);
    g_free(values->terms);
    g_free(values->a);
    g_free(values);
}

static double potential(IpsaWorkspace *workspace, const double *x)
{
    return workspace->compiled ? ipsa_typed_value(workspace->compiled, x)
                               : ipsa_workspace_value(workspace, x);
}

static double bifunction(const IpsaTermValues *values, const Term *term)
{
    IpsaWorkspace *workspace = term->workspace;
    const size_t size = workspace->size;
    if (workspace->compiled)
        return ipsa_typed_bifunction(workspace->compiled, values->a, values->u);
    if (!(workspace->part->kind->traits & IPSA_TRAIT_AFFINE))
        return potential(workspace, values->u) - potential(workspace, values->a);

    /* A quadratic φ has its mean slope half way, and this does not cancel as u nears a. */
    double *step = values->u;
    ipsa_subtract(size, values->u, values->a, step);
    if (term->dependence == IPSA_DEPENDENCE_POTENTIAL)
        ipsa_add_scaled(size, 0.5, step, values->a);
    ipsa_workspace_forward(workspace, values->a, values->image);
    if (term->quadratic) {
        ipsa_operator_apply(term->quadratic, FALSE, step, values->product, workspace->products);
        ipsa_add_scaled(size, 1, values->product, values->image);
    }
    return ipsa_dot(size, values->image, step);
}

double ipsa_term_values_bifunction(IpsaTermValues *values, const double *a, const double *u)
{
    double sum = 0;
    for (size_t k = 0; k < values->count; k++) {
        const IpsaPart *part = values->terms[k].workspace->part;
        ipsa_gather(part, a, values->a);
        ipsa_gather(part, u, values->u);
        sum += part->weight * bifunction(values, &values->terms[k]);
    }
    return sum;
}

/* Leaves it in `image`. */
static void find_slope(const IpsaTermValues *values, const Term *term)
{
    IpsaWorkspace *workspace = term->workspace;
    if (term->dependence == IPSA_DEPENDENCE_TYPED) {
        ipsa_typed_apply_partial(workspace->compiled, values->a, values->u, values->image);
        return;
    }
    ipsa_workspace_forward(workspace,
                           term->dependence == IPSA_DEPENDENCE_POTENTIAL ? values->u : values->a,
                           values->image);
    if (!term->quadratic)
        return;
    double *step = values->u;
    ipsa_subtract(workspace->size, values->u, values->a, step);
    ipsa_operator_apply(term->quadratic, FALSE, step, values->product, workspace->products);
    ipsa_add_scaled(workspace->size, 1, values->product, values->image);
    ipsa_operator_apply(term->quadratic, TRUE, step, values->product, workspace->products);
    ipsa_add_scaled(workspace->size, 1, values->product, values->image);
}

void ipsa_term_values_slope(IpsaTermValues *values, const double *a, const double *u, double *out)
{
    ipsa_fill(values->d, 0, out);
    for (size_t k = 0; k < values->count; k++) {
        const IpsaPart *part = values->terms[k].workspace->part;
        ipsa_gather(part, a, values->a);
        ipsa_gather(part, u, values->u);
        find_slope(values, &values->terms[k]);
        ipsa_scatter_add(part, part->weight, values->image, out);
    }
}

double ipsa_term_values_potential(IpsaTermValues *values, const double *v)
{
    double sum = 0;
    for (size_t k = 0; k < values->count; k++) {
        IpsaWorkspace *workspace = values->terms[k].workspace;
        ipsa_gather(workspace->part, v, values->u);
        sum += workspace->part->weight * potential(workspace, values->u);
    }
    return sum;
}
