#include "engine/resolvents/newton-system.h"

#include "base/vector.h"
#include "engine/resolvents/krylov.h"
#include "engine/resolvents/newton-dense.h"
#include "engine/resolvents/preconditioner.h"
#include "engine/resolvents/tuning.h"
#include "engine/test-vector.h"

struct IpsaNewtonSystem {
    const IpsaPenalties *penalties;
    /* The penalties' derivative along the test vector tells one N from another. */
    double *test_vector;
    double *signature; /* of the N that was last solved with, if `ready` */
    double *response;
    gboolean ready;

    IpsaNewtonDense *dense; /* NULL if N is large, and the rest is used */
    IpsaKrylov krylov;
    IpsaPreconditioner *preconditioner;
    IpsaPreconditioning kind; /* it only moves on, until the next reset */
    gboolean exhausted;       /* there is no better kind */
};

static void multiply(gpointer data, const double *x, double *out)
{
    const IpsaNewtonSystem *system = data;
    ipsa_sum_smooth_derivative(system->penalties->sum, x, out);
    ipsa_penalties_add_derivative(system->penalties, x, out);
}

static void precondition(gpointer data, double *x)
{
    ipsa_preconditioner_apply(((const IpsaNewtonSystem *)data)->preconditioner, x);
}

IpsaNewtonSystem *ipsa_newton_system_new(const IpsaPenalties *penalties)
{
    const IpsaSum *sum = penalties->sum;
    const size_t d = sum->d;
    IpsaNewtonSystem *system = g_new0(IpsaNewtonSystem, 1);
    system->penalties = penalties;
    system->test_vector = g_new0(double, 3 * d);
    system->signature = system->test_vector + d;
    system->response = system->signature + d;
    ipsa_fill_test_vector(d, system->test_vector);
    if (d <= IPSA_SMALL_NEWTON && ipsa_rows_are_stored(penalties->rows)) {
        system->dense = ipsa_newton_dense_new(penalties);
        return system;
    }
    system->preconditioner = ipsa_preconditioner_new(penalties);
    system->krylov = (IpsaKrylov){
        .size = d,
        .symmetric = ipsa_sum_is_symmetric(sum),
        .multiply = multiply,
        .precondition = precondition,
        .data = system,
        .cancellable = sum->monitor->cancellable,
    };
    system->krylov.scratch = g_new(double, ipsa_krylov_scratch_size(d, system->krylov.symmetric));
    return system;
}

void ipsa_newton_system_free(IpsaNewtonSystem *system)
{
    g_clear_pointer(&system->dense, ipsa_newton_dense_free);
    g_clear_pointer(&system->preconditioner, ipsa_preconditioner_free);
    g_free(system->krylov.scratch);
    g_free(system->test_vector);
    g_free(system);
}

void ipsa_newton_system_reset(IpsaNewtonSystem *system)
{
    system->ready = system->exhausted = FALSE;
    system->kind = IPSA_PRECONDITION_DIAGONAL;
    if (system->dense)
        ipsa_newton_dense_reset(system->dense);
    else
        ipsa_preconditioner_reset(system->preconditioner);
}

gboolean ipsa_newton_system_is_current(IpsaNewtonSystem *system)
{
    const size_t d = system->penalties->sum->d;
    ipsa_fill(d, 0, system->response);
    ipsa_penalties_add_derivative(system->penalties, system->test_vector, system->response);
    const double slack = IPSA_NEGLIGIBLE_CHANGE + IPSA_ROUNDING * system->penalties->sigma;
    for (size_t i = 0; system->ready && i < d; i++) {
        if (!(fabs(system->response[i] - system->signature[i]) <= slack))
            return FALSE;
    }
    return system->ready;
}

/* Prepares the kind, or else settles for the best that can be had. */
static void prepare(IpsaNewtonSystem *system, IpsaPreconditioning kind)
{
    system->kind = kind;
    while (!ipsa_preconditioner_prepare(system->preconditioner, system->kind)) {
        system->kind--;
        system->exhausted = TRUE;
    }
}

static size_t iteration_budget(const IpsaNewtonSystem *system)
{
    if (system->exhausted)
        return IPSA_LAST_ITERATIONS;
    const size_t iterations = ipsa_preconditioner_break_even(system->preconditioner);
    return iterations < IPSA_FEWEST_ITERATIONS ? 0 : iterations;
}

static IpsaSolved iterate(IpsaNewtonSystem *system, gboolean current, const double *b, double *x)
{
    if (!current)
        prepare(system, system->kind);
    system->ready = TRUE;
    while (!ipsa_krylov_solve(&system->krylov, b, x, iteration_budget(system))) {
        if (system->exhausted || g_cancellable_is_cancelled(system->krylov.cancellable))
            return IPSA_SOLVED_ROUGHLY;
        if (system->kind == IPSA_PRECONDITION_COMPLETE)
            system->exhausted = TRUE;
        else
            prepare(system, system->kind + 1);
    }
    return IPSA_SOLVED;
}

IpsaSolved ipsa_newton_system_solve(IpsaNewtonSystem *system, const double *b, double *x)
{
    const size_t d = system->penalties->sum->d;
    const gboolean current = ipsa_newton_system_is_current(system);
    if (!current)
        ipsa_copy(d, system->response, system->signature);
    if (!system->dense)
        return iterate(system, current, b, x);
    system->ready = current || ipsa_newton_dense_factor(system->dense);
    if (!system->ready)
        return IPSA_SINGULAR;
    ipsa_copy(d, b, x);
    ipsa_newton_dense_solve(system->dense, x);
    return IPSA_SOLVED;
}
