#include "formula/proof/curvature.h"

#include "formula/proof/convex.h"
#include "formula/proof/enclose.h"
#include "formula/proof/monotone.h"
#include "formula/proof/unroll.h"

typedef struct {
    IpsaTypedCode compiled;
    IpsaProperty property;
    const double *lower;
    const double *upper;
    GCancellable *cancellable;
} Question;

/* Whether h(x, y) is a function of y less one of x, so that its operator is a gradient. */
static gboolean separates(IpsaForm h)
{
    for (const IpsaSummand *term = h.terms; term < h.terms + h.count; term++)
        if (!ipsa_atom_is_linear(term->atom) &&
            term->atom->reads == (IPSA_READS_FREE | IPSA_READS_HELD))
            return FALSE;
    return TRUE;
}

/* From φ, or from h as a function of y. */
static IpsaCurvature from_function(const Question *question)
{
    const IpsaTypedCode *compiled = &question->compiled;
    g_autoptr(IpsaGraph) graph = ipsa_graph_new(
        compiled->size, compiled->x == compiled->y ? 0 : compiled->size, question->cancellable);
    g_autofree IpsaForm *value = ipsa_unroll(graph, compiled, compiled->formula);
    if (!value || (question->property == IPSA_PROPERTY_MONOTONE && !separates(*value)))
        return (IpsaCurvature){0};
    IpsaCurvature found = {
        .continuous = ipsa_graph_enclose(graph, question->lower, question->upper) && !graph->jumps};
    found.bound = ipsa_bound_hessian(graph, *value, &found.exact);
    return found;
}

static IpsaCurvature from_operator(const Question *question)
{
    const IpsaTypedCode *compiled = &question->compiled;
    g_autoptr(IpsaGraph) graph = ipsa_graph_new(compiled->size, 0, question->cancellable);
    /* The formula decides the domain: 1/x has a value where log x has none. */
    g_autofree IpsaForm *formula = ipsa_unroll(graph, compiled, compiled->formula);
    const gboolean masks = graph->masks;
    const gboolean jumps = graph->jumps;
    g_autofree IpsaForm *derived = compiled->applied == compiled->formula
                                       ? NULL
                                       : ipsa_unroll(graph, compiled, compiled->applied);
    if (!formula || !ipsa_graph_spend(graph, 0))
        return (IpsaCurvature){0};
    graph->masks = masks;
    IpsaCurvature found = {
        .continuous = ipsa_graph_enclose(graph, question->lower, question->upper) && !jumps};
    /* A monotone gradient makes only a continuous function convex. */
    if (compiled->form == IPSA_TYPED_GRADIENT && (jumps || !ipsa_form_is_regular(*formula)))
        return (IpsaCurvature){0};
    found.bound = ipsa_bound_jacobian(graph, derived ? derived : formula, &found.exact);
    return found;
}

IpsaCurvature ipsa_typed_curvature(const IpsaTypedOperator *compiled, IpsaProperty property,
                                   const double *lower, const double *upper,
                                   GCancellable *cancellable)
{
    const Question question = {ipsa_typed_code(compiled), property, lower, upper, cancellable};
    const IpsaTypedForm form = question.compiled.form;
    if (form == IPSA_TYPED_OPERATOR && property == IPSA_PROPERTY_CONVEX)
        return (IpsaCurvature){ipsa_quadratic_new(question.compiled.size), .exact = TRUE};
    IpsaCurvature found = {0};
    if (form != IPSA_TYPED_OPERATOR)
        found = from_function(&question);
    if (!found.bound && (form != IPSA_TYPED_BIFUNCTION || property == IPSA_PROPERTY_MONOTONE))
        found = from_operator(&question);
    return found.bound ? found : (IpsaCurvature){0};
}
