/* The text as a value, as a schedule, and as each kind of typed term. */
#include "formula/formula.h"
#include "formula/schedule.h"
#include "formula/typed-operator.h"
#include "fuzz/fuzz.h"
#include "fuzz/impatience.h"

enum { DIMENSION = 3 };

static void try_operator(const char *text, IpsaTypedForm form, IpsaScope *scope)
{
    g_autoptr(IpsaTypedOperator) compiled = ipsa_typed_new(text, form, DIMENSION, scope, NULL);
    if (!compiled)
        return;
    g_autoptr(IpsaTypedWork) work = ipsa_typed_work_new(compiled);
    const double x[DIMENSION] = {1.5, 0, -2};
    const double y[DIMENSION] = {0.5, 1, 3};
    double out[DIMENSION];
    ipsa_typed_apply(work, x, out);
    ipsa_typed_derivative(work, y, out);
    ipsa_typed_bifunction(work, x, y);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autoptr(IpsaScope) scope = ipsa_scope_new(DIMENSION, 1);
    g_autoptr(IpsaMatrix) square = ipsa_evaluate("[2 1 0; 1 3 1; 0 -1 4]", scope, NULL);
    ipsa_scope_define(scope, "M", square);
    ipsa_scope_set_cancellable(scope, impatience());

    GError *error = NULL;
    IpsaMatrix *matrix = ipsa_evaluate(text, scope, &error);
    check_outcome(matrix, error);

    g_autoptr(IpsaSchedule) schedule = ipsa_schedule_new(text, scope, NULL);
    if (schedule) {
        double values[3];
        ipsa_schedule_at(schedule, 1);
        ipsa_schedule_fill(schedule, 1, G_N_ELEMENTS(values), values);
    }
    try_operator(text, IPSA_TYPED_OPERATOR, scope);
    try_operator(text, IPSA_TYPED_GRADIENT, scope);
    try_operator(text, IPSA_TYPED_BIFUNCTION, scope);
    return 0;
}
