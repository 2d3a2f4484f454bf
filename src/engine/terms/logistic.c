/* Σ log(1 + exp(−bᵢ(Ax)ᵢ)). It is compiled as a typed term is, and solved as one. */
#include "engine/operations.h"
#include "formula/scope.h"
#include "linear/operator.h"

enum { A, B };

/* Here x holds the margins. The compiler knows this form, and keeps it from overflowing. */
static const char loss[] = "sum(log1p(exp(-x)))";

static gboolean prepare(IpsaPart *part, const char **culprit, GError **error)
{
    *culprit = "A";
    const size_t samples = part->values[A]->rows;
    g_autoptr(IpsaMatrix) labels = ipsa_matrix_new_diagonal(samples, error);
    if (!labels)
        return FALSE;
    ipsa_copy(samples, ipsa_entries(part, B), labels->data);
    g_autoptr(IpsaMatrix) margins = ipsa_operator_product(labels, part->values[A], error);
    if (!margins)
        return FALSE;
    g_autoptr(IpsaScope) scope = ipsa_scope_new(part->size, 0);
    part->compiled = ipsa_typed_new_mapped(loss, IPSA_TYPED_GRADIENT, margins, scope, error);
    return part->compiled != NULL;
}

static double value(IpsaWorkspace *workspace, const double *u)
{
    return ipsa_typed_value(workspace->compiled, u);
}

const IpsaKind ipsa_term_logistic = {
    .name = "logistic",
    .title = "Logistic loss",
    .formula = "φ(x) = Σ log(1 + exp(−b_i (Ax)_i))",
    .summary = "The loss of logistic regression, with labels of 1 and −1.",
    .parameters =
        {
            {"A", "One row of features for each sample", IPSA_SHAPE_ROWS, IPSA_RANGE_FINITE, NULL,
             "ones(1, d)"},
            {"b", "The labels, 1 or −1", IPSA_SHAPE_PER_ROW, IPSA_RANGE_FINITE, NULL, "1"},
        },
    .traits =
        IPSA_TRAIT_CONVEX | IPSA_TRAIT_GRADIENT | IPSA_TRAIT_DIFFERENTIABLE | IPSA_TRAIT_STRUCTURED,
    .operations = &(const IpsaOperations){.prepare = prepare, .value = value},
};
