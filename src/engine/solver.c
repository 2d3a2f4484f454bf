#include "engine/solver.h"

#include "base/number.h"
#include "base/vector.h"

enum { BATCH = 64 }; /* of schedule values worked out at a time */

/* A step writes to spare vectors, which change places with the current ones only if it is good. */
typedef enum { XPREV, X, Y, Z, MEAN, XNEXT, YNEXT, ZNEXT, X0, X1, VECTORS } Vector;
enum { SAVED_VECTORS = MEAN + 1 };

struct IpsaSolver {
    const IpsaMethod *method;
    IpsaIterate iterate;
    IpsaStep step;
    double *vectors[VECTORS];
    double total_weight; /* Σ λₙ */
    GCancellable *cancellable;

    size_t schedule_count;
    IpsaSchedule *schedules[IPSA_MAX_SCHEDULES];
    double least[IPSA_MAX_SCHEDULES]; /* the lowest usable value of each */
    int lambda;                       /* its position, or −1 */
    guint64 batch_start;              /* the n of the first row; 0 for none */
    size_t usable;                    /* the rows before the first unusable value */
    double batch[BATCH][IPSA_MAX_SCHEDULES];

    gboolean spoilt; /* a bad step has written over the method's variables */
    char *reason;
    const char *culprit;
};

typedef struct {
    guint64 steps;
    double total_weight;
} Checkpoint; /* followed by the saved vectors, the method's memory and the warm starts */

const char *ipsa_status_name(IpsaStatus status)
{
    static const char *const names[] = {
        [IPSA_STATUS_RUNNING] = "running",     [IPSA_STATUS_FINISHED] = "finished",
        [IPSA_STATUS_CONVERGED] = "converged", [IPSA_STATUS_STOPPED] = "stopped",
        [IPSA_STATUS_DIVERGED] = "diverged",   [IPSA_STATUS_FAILED] = "failed",
    };
    return names[status];
}

static void publish(IpsaSolver *solver, guint64 steps)
{
    double *const *vectors = solver->vectors;
    solver->iterate = (IpsaIterate){
        .steps = steps,
        .x = vectors[X],
        .xprev = vectors[XPREV],
        .y = steps > 0 && solver->method->has_y ? vectors[Y] : NULL,
        .z = steps > 0 && solver->method->has_z ? vectors[Z] : NULL,
    };
}

static void take_schedules(IpsaSolver *solver, const IpsaRunSetup *setup)
{
    const int beta = ipsa_method_schedule_index(setup->method, "beta");
    solver->lambda = ipsa_method_schedule_index(setup->method, "lambda");
    solver->schedule_count = ipsa_method_schedule_count(setup->method);
    for (int i = 0; i < (int)solver->schedule_count; i++) {
        solver->schedules[i] = ipsa_schedule_ref(setup->schedules[i]);
        /* A written method may use the name beta for anything. */
        const gboolean weighs = i == beta && !setup->method->memory;
        solver->least[i] = i == solver->lambda ? G_MINDOUBLE : weighs ? 0 : -G_MAXDOUBLE;
    }
}

IpsaSolver *ipsa_solver_new(IpsaProblem *problem, const IpsaRunSetup *setup,
                            GCancellable *cancellable, GError **error)
{
    const IpsaMethod *method = setup->method;
    if (!ipsa_method_fits(method, problem, error))
        return NULL;

    const size_t d = ipsa_problem_dimension(problem);
    IpsaSolver *solver = g_new0(IpsaSolver, 1);
    solver->method = method;
    solver->cancellable = cancellable; /* the oracle holds the reference */
    for (size_t i = 0; i < VECTORS; i++)
        solver->vectors[i] = ipsa_vector_new(d);
    ipsa_copy(d, setup->x0, solver->vectors[X0]);
    ipsa_copy(d, setup->x0, solver->vectors[XPREV]);
    ipsa_copy(d, setup->x1, solver->vectors[X1]);
    ipsa_copy(d, setup->x1, solver->vectors[X]);
    solver->step = (IpsaStep){
        .d = d,
        .x0 = solver->vectors[X0],
        .x1 = solver->vectors[X1],
        .oracle = ipsa_oracle_new(problem, cancellable),
    };
    if (method->memory)
        solver->step.work =
            method->memory->create(method, problem, solver->step.oracle, cancellable);
    take_schedules(solver, setup);
    publish(solver, 0);
    return solver;
}

void ipsa_solver_free(IpsaSolver *solver)
{
    if (solver->step.work)
        solver->method->memory->free(solver->step.work);
    ipsa_oracle_free(solver->step.oracle);
    for (size_t i = 0; i < solver->schedule_count; i++)
        ipsa_schedule_unref(solver->schedules[i]);
    for (size_t i = 0; i < VECTORS; i++)
        ipsa_vector_free(solver->vectors[i]);
    g_free(solver->reason);
    g_free(solver);
}

static gboolean is_usable(const IpsaSolver *solver, size_t schedule, double value)
{
    return value >= solver->least[schedule] && value <= G_MAXDOUBLE;
}

static void fill_batch(IpsaSolver *solver, guint64 n)
{
    solver->batch_start = n;
    solver->usable = BATCH;
    for (size_t i = 0; i < solver->schedule_count; i++) {
        double values[BATCH];
        ipsa_schedule_fill(solver->schedules[i], n, BATCH, values);
        for (size_t row = 0; row < BATCH; row++) {
            solver->batch[row][i] = values[row];
            if (G_UNLIKELY(!is_usable(solver, i, values[row])))
                solver->usable = MIN(solver->usable, row);
        }
    }
}

static IpsaStatus end(IpsaSolver *solver, IpsaStatus status, const char *cause)
{
    solver->spoilt = TRUE;
    g_free(solver->reason);
    solver->reason = g_strdup_printf("at n = %s, %s",
                                     ipsa_number_grouped(solver->iterate.steps + 1).text, cause);
    return status;
}

static IpsaStatus blame_schedule(IpsaSolver *solver, const double *values)
{
    size_t i = 0;
    while (is_usable(solver, i, values[i]))
        i++;
    solver->culprit = solver->method->schedules[i].name;
    const char *rule = !isfinite(values[i])   ? "finite"
                       : solver->least[i] > 0 ? "positive"
                                              : "at least 0";
    g_autofree char *cause = isnan(values[i])
                                 ? g_strdup_printf("%s has no real value", solver->culprit)
                                 : g_strdup_printf("%s is %s, but must be %s", solver->culprit,
                                                   ipsa_number(values[i], 6).text, rule);
    return end(solver, IPSA_STATUS_FAILED, cause);
}

static IpsaStatus blame_step(IpsaSolver *solver)
{
    const IpsaStep *step = &solver->step;
    solver->spoilt = TRUE;
    if (g_cancellable_is_cancelled(solver->cancellable))
        return IPSA_STATUS_STOPPED;
    return end(solver, IPSA_STATUS_FAILED,
               step->failure ? step->failure : ipsa_oracle_failure(step->oracle));
}

static IpsaStatus blame_iterate(IpsaSolver *solver)
{
    const char *fault =
        solver->step.work ? solver->method->memory->explain(solver->step.work) : NULL;
    return fault ? end(solver, IPSA_STATUS_FAILED, fault)
                 : end(solver, IPSA_STATUS_DIVERGED, "the next iterate is not finite");
}

static void exchange(double **vectors, Vector a, Vector b)
{
    double *held = vectors[a];
    vectors[a] = vectors[b];
    vectors[b] = held;
}

/* A running mean, since the sum Σ λₙxₙ₊₁ could overflow where the mean does not. */
static void update_mean(IpsaSolver *solver, double weight)
{
    solver->total_weight += weight;
    const double fraction = solver->total_weight > 0 ? weight / solver->total_weight : 1;
    ipsa_approach(solver->step.d, fraction, solver->vectors[X], solver->vectors[MEAN]);
}

IpsaStatus ipsa_solver_step(IpsaSolver *solver)
{
    const guint64 n = solver->iterate.steps + 1;
    if (G_UNLIKELY(solver->batch_start == 0 || n - solver->batch_start >= BATCH))
        fill_batch(solver, n);
    const double *values = solver->batch[n - solver->batch_start];
    if (G_UNLIKELY(n - solver->batch_start >= solver->usable))
        return blame_schedule(solver, values);

    double **vectors = solver->vectors;
    IpsaStep *step = &solver->step;
    step->n = (double)n;
    step->schedules = values;
    step->x = vectors[X];
    step->xprev = vectors[XPREV];
    step->y = vectors[YNEXT];
    step->z = vectors[ZNEXT];
    step->xnext = vectors[XNEXT];
    step->weight = solver->lambda >= 0 ? values[solver->lambda] : 1;
    if (G_UNLIKELY(!solver->method->step(step)))
        return blame_step(solver);
    if (G_UNLIKELY(!ipsa_all_finite(step->d, step->xnext)))
        return blame_iterate(solver);

    exchange(vectors, XPREV, X);
    exchange(vectors, X, XNEXT);
    exchange(vectors, Y, YNEXT);
    exchange(vectors, Z, ZNEXT);
    update_mean(solver, step->weight);
    publish(solver, n);
    return IPSA_STATUS_RUNNING;
}

const IpsaIterate *ipsa_solver_iterate(const IpsaSolver *solver)
{
    return &solver->iterate;
}

void ipsa_solver_mean(const IpsaSolver *solver, double *mean)
{
    ipsa_copy(solver->step.d, solver->vectors[solver->iterate.steps > 0 ? MEAN : X], mean);
}

const char *ipsa_solver_reason(const IpsaSolver *solver)
{
    return solver->reason;
}

const char *ipsa_solver_culprit(const IpsaSolver *solver)
{
    return solver->culprit;
}

size_t ipsa_solver_variable_count(const IpsaSolver *solver)
{
    const IpsaMethod *method = solver->method;
    if (method->memory)
        return method->memory->variable_count(solver->step.work);
    return solver->schedule_count + (size_t)(method->has_y + method->has_z) + 1;
}

static IpsaVariable built_in_variable(const IpsaSolver *solver, size_t index)
{
    const IpsaMethod *method = solver->method;
    const size_t d = solver->step.d;
    if (index < solver->schedule_count)
        return (IpsaVariable){method->schedules[index].name, 1, 1,
                              .data =
                                  solver->step.schedules ? &solver->step.schedules[index] : NULL};
    index -= solver->schedule_count;
    if (method->has_y && index == 0)
        return (IpsaVariable){"y", d, 1, .data = solver->iterate.y};
    if (method->has_z && index == (size_t)method->has_y)
        return (IpsaVariable){"z", d, 1, .data = solver->iterate.z};
    return (IpsaVariable){"xnext", d, 1, .data = solver->iterate.x};
}

IpsaVariable ipsa_solver_variable(const IpsaSolver *solver, size_t index)
{
    const IpsaMethodMemory *memory = solver->method->memory;
    IpsaVariable variable =
        memory ? memory->variable(solver->step.work, index) : built_in_variable(solver, index);
    if (solver->spoilt || solver->iterate.steps == 0)
        variable.data = NULL;
    return variable;
}

guint64 ipsa_solver_calls(const IpsaSolver *solver, size_t index)
{
    const IpsaMethodMemory *memory = solver->method->memory;
    return memory ? memory->calls(solver->step.work, index) : solver->iterate.steps;
}

GBytes *ipsa_solver_save(const IpsaSolver *solver)
{
    const Checkpoint head = {solver->iterate.steps, solver->total_weight};
    const guint length = (guint)(solver->step.d * sizeof(double));
    g_autoptr(GBytes) warm = ipsa_oracle_save(solver->step.oracle);
    GByteArray *saved = g_byte_array_new();
    g_byte_array_append(saved, (const guint8 *)&head, sizeof head);
    for (size_t i = 0; i < SAVED_VECTORS; i++)
        g_byte_array_append(saved, (const guint8 *)solver->vectors[i], length);
    if (solver->step.work)
        solver->method->memory->save(solver->step.work, saved);
    g_byte_array_append(saved, g_bytes_get_data(warm, NULL), (guint)g_bytes_get_size(warm));
    /* The array has grown by doubling, and checkpoints are kept by the thousand. */
    const size_t size = saved->len;
    return g_bytes_new_take(g_realloc(g_byte_array_free(saved, FALSE), size), size);
}

void ipsa_solver_restore(IpsaSolver *solver, GBytes *saved)
{
    const size_t length = solver->step.d * sizeof(double);
    const guint8 *bytes = g_bytes_get_data(saved, NULL);
    const guint8 *next = bytes + sizeof(Checkpoint);
    Checkpoint head;
    memcpy(&head, bytes, sizeof head);
    for (size_t i = 0; i < SAVED_VECTORS; i++, next += length)
        memcpy(solver->vectors[i], next, length);
    if (solver->step.work)
        next = solver->method->memory->restore(solver->step.work, next);
    const size_t place = (size_t)(next - bytes);
    g_autoptr(GBytes) warm = g_bytes_new_from_bytes(saved, place, g_bytes_get_size(saved) - place);
    ipsa_oracle_restore(solver->step.oracle, warm);

    solver->total_weight = head.total_weight;
    solver->culprit = NULL;
    solver->spoilt = FALSE;
    fill_batch(solver, MAX(head.steps, 1));
    solver->step.schedules = solver->batch[0];
    publish(solver, head.steps);
}
