#include "formula/proof/rounding.h"

#include "base/vector.h"

enum { DISTURBED_RUNS = 8 };

/* A result counts as 0 within this many times the spread of its samples. A disturbance is already
 * hundreds of roundings, and the error of a direction is magnified to match. */
static const double zero_margin = 8;
static const double error_magnification = 32;
/* Entries that are barely above their noise are made 0 or not by chance, which leaves a false slope
 * of about their size. */
static const double clear_margin = 1e4;
/* Far enough from underflow to be multiplied by data in any units. */
static const double least_exponential = 1e-200;

/* The results that `last` needs, for one run of a program. */
typedef struct {
    const IpsaProgram *program;
    int last;
    gboolean *needed;
    double **values;
} Run;

static Run *run_new(const IpsaProgram *program, int last)
{
    Run *run = g_new(Run, 1);
    *run = (Run){program, last, ipsa_program_sources(program, last),
                 g_new0(double *, (size_t)program->count)};
    for (int i = 0; i <= last; i++) {
        const IpsaInstruction *code = &program->code[i];
        if (run->needed[i])
            run->values[i] = code->constant ? code->constant->data
                                            : g_new0(double, code->size + code->scratch + 1);
    }
    g_assert(run->values[last]);
    return run;
}

static void run_free(Run *run)
{
    for (int i = 0; i <= run->last; i++) {
        if (!run->program->code[i].constant)
            g_free(run->values[i]);
    }
    g_free(run->values);
    g_free(run->needed);
    g_free(run);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

static void disturb(size_t size, GRand *random, double *entries)
{
    for (size_t k = 0; random && k < size; k++)
        entries[k] *= 1 + IPSA_DISTURBANCE * g_rand_double_range(random, -1, 1);
}

/* Without `random`, as the machine would. */
static void execute(const Run *run, int slot, GRand *random)
{
    const IpsaInstruction *code = &run->program->code[slot];
    if (!run->needed[slot] || code->a == IPSA_NO_SLOT)
        return;
    ipsa_execute(code, run->values[code->a], code->b == IPSA_NO_SLOT ? NULL : run->values[code->b],
                 run->values[slot]);
    const gboolean exact = code->op == IPSA_OP_GATHER || code->op == IPSA_OP_JOIN ||
                           code->op == IPSA_OP_MIN || code->op == IPSA_OP_MAX ||
                           ipsa_op_compares(code->op) ||
                           (code->op >= IPSA_OP_SIGN && code->op <= IPSA_OP_FIX) ||
                           (code->op >= IPSA_OP_ROW_LEADER && ipsa_op_is_rowwise(code->op));
    disturb(code->size, exact ? NULL : random, run->values[slot]);
}

/* The inputs are disturbed too, which shows the cancellation within a sum or a matrix product. */
static void set_input(const Run *run, int slot, const double *given, GRand *random)
{
    if (!run->values[slot])
        return;
    ipsa_copy(run->program->code[slot].size, given, run->values[slot]);
    disturb(run->program->code[slot].size, random, run->values[slot]);
}

static void find_noise(const IpsaTypedCode *compiled, int slot, const double *x, const double *y,
                       double *out)
{
    g_autoptr(Run) run = run_new(compiled->program, slot);
    const double *result = run->values[slot];
    const size_t size = compiled->program->code[slot].size;
    g_autofree double *plain = g_new(double, size);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ipsa_fill(size, 0, out);
    for (int pass = 0; pass <= DISTURBED_RUNS; pass++) {
        set_input(run, compiled->x, x, pass ? random : NULL);
        set_input(run, compiled->y, y, pass ? random : NULL);
        for (int i = 0; i <= slot; i++)
            execute(run, i, pass ? random : NULL);
        if (pass == 0)
            ipsa_copy(size, result, plain);
        for (size_t k = 0; k < size; k++) {
            const double move = fabs(result[k] - plain[k]);
            out[k] = isnan(move) ? INFINITY : fmax(out[k], move);
        }
    }
}

void ipsa_typed_operator_noise(const IpsaTypedOperator *compiled, const double *x, double *out)
{
    const IpsaTypedCode code = ipsa_typed_code(compiled);
    find_noise(&code, code.applied, x, x, out);
}

double ipsa_typed_value_noise(const IpsaTypedOperator *compiled, const double *x, const double *y)
{
    const IpsaTypedCode code = ipsa_typed_code(compiled);
    double noise = 0;
    find_noise(&code, code.formula, x, y, &noise);
    return noise;
}

/* Makes each entry of a result 0 in all runs, if the first run's is within the others' spread. */
static void settle(const GPtrArray *runs, int slot)
{
    Run *const *each = (Run *const *)runs->pdata;
    for (size_t k = 0; each[0]->needed[slot] && k < each[0]->program->code[slot].size; k++) {
        const double value = each[0]->values[slot][k];
        double spread = 0;
        for (guint n = 1; n < runs->len; n++)
            spread = fmax(spread, fabs(each[n]->values[slot][k] - value));
        for (guint n = 0; fabs(value) <= zero_margin * spread && n < runs->len; n++)
            each[n]->values[slot][k] = 0;
    }
}

static double direction_entry(const IpsaSampledLine *line, size_t size, size_t n, size_t i)
{
    const double *first = line->directions;
    return first[i] + error_magnification * (first[n * size + i] - first[i]);
}

/* An exponential is never 0. */
static void undo_underflow(const Run *run, int slot)
{
    const IpsaInstruction *code = &run->program->code[slot];
    if (!run->needed[slot] || (code->op != IPSA_OP_EXP && code->op != IPSA_OP_SIGMOID))
        return;
    for (size_t k = 0; k < code->size; k++)
        run->values[slot][k] = fmax(run->values[slot][k], least_exponential);
}

/* A run for each direction. With `throughout`, entries within their noise are made 0 as soon as
 * they arise, so that the noise cannot drown what is added to them. */
static GPtrArray *settled_runs(const IpsaTypedCode *compiled, const IpsaSampledLine *line, int last,
                               gboolean throughout)
{
    const gboolean directed = last == compiled->derivative;
    GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify)run_free);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *input = g_new(double, compiled->size);
    for (size_t n = 0; n < line->count; n++) {
        Run *run = run_new(compiled->program, last);
        g_ptr_array_add(runs, run);
        ipsa_copy(compiled->size, line->x, input);
        disturb(compiled->size, n > 0 && !directed ? random : NULL, input);
        set_input(run, compiled->x, input, NULL);
        set_input(run, compiled->y, input, NULL);
        for (size_t i = 0; i < compiled->size; i++)
            input[i] = direction_entry(line, compiled->size, n, i);
        set_input(run, compiled->direction, input, n > 0 ? random : NULL);
    }
    const int inputs[] = {compiled->direction, compiled->x, compiled->y};
    g_autofree gboolean *varies =
        ipsa_program_dependents(compiled->program, directed ? 1 : G_N_ELEMENTS(inputs), inputs);
    for (int slot = 0; slot <= last; slot++) {
        for (guint n = 0; n < runs->len; n++) {
            execute(runs->pdata[n], slot, n > 0 && varies[slot] ? random : NULL);
            if (throughout)
                undo_underflow(runs->pdata[n], slot);
        }
        if (varies[slot] && (throughout || slot == last))
            settle(runs, slot);
    }
    return runs;
}

static const double *result_of(const GPtrArray *runs, size_t n)
{
    const Run *run = runs->pdata[n];
    return run->values[run->last];
}

gboolean ipsa_typed_absorbs_curvature(const IpsaTypedOperator *compiled,
                                      const IpsaSampledLine *line)
{
    const IpsaTypedCode code = ipsa_typed_code(compiled);
    g_autoptr(GPtrArray) seen = settled_runs(&code, line, code.derivative, FALSE);
    g_autoptr(GPtrArray) real = settled_runs(&code, line, code.derivative, TRUE);
    for (size_t i = 0; i < code.size; i++) {
        if (result_of(seen, 0)[i] == 0 && result_of(real, 0)[i] != 0)
            return TRUE;
    }
    return FALSE;
}

double ipsa_typed_clear_slope(const IpsaTypedOperator *compiled, const IpsaSampledLine *line)
{
    const IpsaTypedCode code = ipsa_typed_code(compiled);
    g_autoptr(GPtrArray) runs = settled_runs(&code, line, code.applied, TRUE);
    double first = 0;
    double noise = 0;
    for (size_t n = 0; n < line->count; n++) {
        double slope = 0;
        double magnitude = 0;
        for (size_t i = 0; i < code.size; i++) {
            const double summand = result_of(runs, n)[i] * direction_entry(line, code.size, n, i);
            slope += summand;
            magnitude += fabs(summand);
        }
        first = n == 0 ? slope : first;
        noise = fmax(noise, fabs(slope - first) + IPSA_DISTURBANCE * magnitude);
    }
    return fabs(first) > clear_margin * noise ? first : 0;
}
