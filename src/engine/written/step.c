#include "engine/written/step.h"

#include "base/vector.h"
#include "engine/written/calls.h"
#include "engine/written/inlining.h"
#include "formula/origin.h"

enum { LONGEST_QUOTATION = 60 };

typedef struct {
    int slot;
    size_t size;
} Stretch;

/* A vector that passes between the solver and the machine. */
typedef struct {
    int slot;       /* IPSA_NO_SLOT if the lines do not use it */
    gboolean moved; /* the machine works in the solver's memory, so that it is not copied */
} Port;

struct IpsaMethodWork {
    IpsaLines *lines;
    IpsaMachine *machine;
    IpsaCalls *calls;
    /* In the machine; NULL for what the lines do not use. */
    double *n;
    size_t schedule_count;
    double *schedules[IPSA_MAX_SCHEDULES];
    const double *given_guards[IPSA_GIVEN_COUNT];
    const double *weight;
    double *const *places;
    Port seen[IPSA_SEEN_COUNT];
    Port given[IPSA_GIVEN_COUNT];
    gboolean begun;      /* x0 and x1 are in the machine */
    GArray *carried;     /* Stretch */
    GArray *state;       /* Stretch: every cell, and every name that a step computes */
    IpsaOrigin *origins; /* for each slot: that of a NaN which a carried name holds */
    char *failure;
};

static double *slot_or_null(const IpsaMethodWork *work, int slot)
{
    return slot == IPSA_NO_SLOT ? NULL : ipsa_machine_slot(work->machine, slot);
}

static void add_stretch(const IpsaMethodWork *work, GArray *stretches, int slot)
{
    const Stretch stretch = {slot, work->lines->program->code[slot].size};
    g_array_append_val(stretches, stretch);
}

static void find_state(IpsaMethodWork *work)
{
    const IpsaLines *lines = work->lines;
    const IpsaProgram *program = lines->program;
    g_autofree gboolean *named = g_new0(gboolean, (size_t)program->count);
    for (guint i = 0; i < lines->names->len; i++)
        named[ipsa_lines_name(lines, i)->value.slot] = !ipsa_lines_name(lines, i)->value.constant;
    for (int slot = 0; slot < program->count; slot++)
        if (named[slot] || program->code[slot].op == IPSA_OP_CELL)
            add_stretch(work, work->state, slot);
    for (guint i = 0; i < lines->carried->len; i++)
        add_stretch(work, work->carried, g_array_index(lines->carried, int, i));
}

/* An input that has a name is part of the state, and must stay in the machine. */
static Port input_port(const IpsaLines *lines, int slot)
{
    gboolean named = FALSE;
    for (guint i = 0; i < lines->names->len; i++)
        named |= ipsa_lines_name(lines, i)->value.slot == slot;
    return (Port){named || ipsa_program_reads(lines->program, slot) ? slot : IPSA_NO_SLOT, !named};
}

static void connect_result(IpsaMethodWork *work, size_t given)
{
    const IpsaLines *lines = work->lines;
    work->given[given] = (Port){IPSA_NO_SLOT, FALSE};
    if (lines->given[given] < 0)
        return;
    const IpsaLineName *name = ipsa_lines_name(lines, (size_t)lines->given[given]);
    const int slot = name->value.slot;
    gboolean moved = name->guard == IPSA_NO_SLOT && ipsa_machine_can_move(work->machine, slot) &&
                     lines->program->code[slot].op != IPSA_OP_INPUT;
    for (size_t i = 0; i < given; i++)
        moved &= work->given[i].slot != slot;
    work->given[given] = (Port){slot, moved};
    work->given_guards[given] = slot_or_null(work, name->guard);
}

static IpsaMachine *machine_for(const IpsaLines *lines)
{
    g_autofree gboolean *wanted = g_new0(gboolean, (size_t)lines->program->count);
    for (guint i = 0; i < lines->names->len; i++)
        wanted[ipsa_lines_name(lines, i)->value.slot] = TRUE;
    ipsa_origin_want(lines->program, wanted);
    return ipsa_machine_new_fused(lines->program, ipsa_calls_make, 1, wanted);
}

IpsaMethodWork *ipsa_written_work_new(IpsaLines *source, IpsaProblem *problem, IpsaOracle *oracle,
                                      GCancellable *cancellable)
{
    IpsaMethodWork *work = g_new0(IpsaMethodWork, 1);
    const IpsaLines *lines = work->lines = ipsa_lines_inline(source, problem);
    work->machine = machine_for(lines);
    work->places = ipsa_machine_places(work->machine);
    ipsa_machine_set_cancellable(work->machine, cancellable);
    work->calls = ipsa_calls_new(lines->program, work->machine, problem, oracle, cancellable);
    work->n = slot_or_null(work, lines->n);
    work->weight = slot_or_null(work, lines->weight);
    for (size_t i = 0; lines->schedule_names[i]; i++)
        work->schedules[work->schedule_count++] = slot_or_null(work, lines->schedules[i]);
    for (size_t i = 0; i < IPSA_SEEN_COUNT; i++)
        work->seen[i] = input_port(lines, lines->seen[i]);
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++)
        connect_result(work, i);
    work->carried = g_array_new(FALSE, FALSE, sizeof(Stretch));
    work->state = g_array_new(FALSE, FALSE, sizeof(Stretch));
    work->origins = g_new0(IpsaOrigin, (size_t)lines->program->count);
    find_state(work);
    return work;
}

void ipsa_written_work_free(IpsaMethodWork *work)
{
    ipsa_calls_free(work->calls);
    ipsa_machine_free(work->machine);
    ipsa_lines_unref(work->lines);
    g_array_unref(work->carried);
    g_array_unref(work->state);
    g_free(work->origins);
    g_free(work->failure);
    g_free(work);
}

static const char *describe(IpsaMethodWork *work, unsigned line, const char *cause)
{
    g_auto(GStrv) texts = g_strsplit(work->lines->text, "\n", -1);
    g_free(work->failure);
    if (line == 0)
        return work->failure = g_strdup(cause);
    const char *text = g_strstrip(texts[line - 1]);
    const glong length = g_utf8_strlen(text, -1);
    g_autofree char *quoted = g_utf8_substring(text, 0, MIN(length, LONGEST_QUOTATION));
    return work->failure = g_strdup_printf("in line %u of the method (%s%s), %s", line, quoted,
                                           length > LONGEST_QUOTATION ? "…" : "", cause);
}

/* A NaN can wait in a carried name for a step or more, and by then its trail is written over. */
static void note_carried_nans(IpsaMethodWork *work, const IpsaStep *step)
{
    for (guint i = 0; i < work->carried->len; i++) {
        const Stretch *cell = &g_array_index(work->carried, Stretch, i);
        IpsaOrigin *origin = &work->origins[cell->slot];
        if (ipsa_all_finite(cell->size, work->places[cell->slot]) ||
            !ipsa_slot_has_nan(work->lines->program, work->machine, cell->slot))
            origin->line = 0;
        else if (origin->line == 0 && ipsa_all_finite(step->d, step->xnext))
            *origin =
                ipsa_origin_of_nan(work->lines->program, work->machine, cell->slot, work->origins);
    }
}

static void pass_in(IpsaMethodWork *work, const IpsaStep *step)
{
    const double *const seen[] = {step->x, step->xprev, step->x0, step->x1};
    *work->n = step->n;
    for (size_t i = 0; i < work->schedule_count; i++)
        *work->schedules[i] = step->schedules[i];
    for (size_t i = 0; i < (work->begun ? IPSA_SEES_X0 : IPSA_SEEN_COUNT); i++) {
        const Port port = work->seen[i];
        if (port.slot != IPSA_NO_SLOT && port.moved)
            ipsa_machine_move(work->machine, port.slot, seen[i]);
        else if (port.slot != IPSA_NO_SLOT)
            ipsa_copy(step->d, seen[i], work->places[port.slot]);
    }
    work->begun = TRUE;
    /* The solver has checked every iterate but the first. */
    ipsa_calls_trust(work->calls, step->n > 1 ? step->x : NULL);
}

gboolean ipsa_written_step(IpsaStep *step)
{
    IpsaMethodWork *work = step->work;
    double *const given[] = {step->y, step->z, step->xnext};
    pass_in(work, step);
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++)
        if (work->given[i].moved)
            ipsa_machine_move(work->machine, work->given[i].slot, given[i]);

    const IpsaInstruction *failed = ipsa_machine_run(work->machine, 0, work->calls);
    if (G_UNLIKELY(failed)) {
        step->failure = describe(work, failed->line,
                                 failed->call ? ipsa_calls_failure(work->calls) : failed->message);
        return FALSE;
    }
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++) {
        if (work->given_guards[i] && *work->given_guards[i] == 0)
            ipsa_fill(step->d, NAN, given[i]);
        else if (work->given[i].slot != IPSA_NO_SLOT && !work->given[i].moved)
            ipsa_copy(step->d, work->places[work->given[i].slot], given[i]);
    }
    if (work->weight)
        step->weight = *work->weight > 0 && *work->weight < INFINITY ? *work->weight : 0;
    note_carried_nans(work, step);
    return TRUE;
}

const char *ipsa_written_explain(IpsaMethodWork *work)
{
    const IpsaLines *lines = work->lines;
    const int slot = ipsa_lines_name(lines, (size_t)lines->given[IPSA_GIVES_XNEXT])->value.slot;
    if (!ipsa_slot_has_nan(lines->program, work->machine, slot))
        return NULL;
    const IpsaOrigin origin =
        ipsa_origin_of_nan(lines->program, work->machine, slot, work->origins);
    return origin.overflow ? NULL : describe(work, origin.line, "a value is NaN, and so is xnext");
}

size_t ipsa_written_variable_count(const IpsaMethodWork *work)
{
    return work->lines->names->len;
}

IpsaVariable ipsa_written_variable(const IpsaMethodWork *work, size_t index)
{
    const IpsaLineName *name = ipsa_lines_name(work->lines, index);
    const double *guard = slot_or_null(work, name->guard);
    return (IpsaVariable){name->shown, name->value.rows,
                          name->value.diagonal ? 1 : name->value.cols, name->carried,
                          guard && *guard == 0 ? NULL : slot_or_null(work, name->value.slot)};
}

guint64 ipsa_written_calls(const IpsaMethodWork *work, size_t index)
{
    return (guint64)*slot_or_null(work,
                                  g_array_index(work->lines->counters, IpsaCounter, index).slot);
}

void ipsa_written_save(const IpsaMethodWork *work, GByteArray *saved)
{
    for (guint i = 0; i < work->state->len; i++) {
        const Stretch *stretch = &g_array_index(work->state, Stretch, i);
        g_byte_array_append(saved, (const guint8 *)work->places[stretch->slot],
                            (guint)(stretch->size * sizeof(double)));
    }
    ipsa_calls_save(work->calls, saved);
}

const guint8 *ipsa_written_restore(IpsaMethodWork *work, const guint8 *saved)
{
    for (size_t i = 0; i < IPSA_GIVEN_COUNT; i++)
        if (work->given[i].moved)
            ipsa_machine_move(work->machine, work->given[i].slot, NULL);
    for (guint i = 0; i < work->state->len; i++) {
        const Stretch *stretch = &g_array_index(work->state, Stretch, i);
        memcpy(work->places[stretch->slot], saved, stretch->size * sizeof(double));
        saved += stretch->size * sizeof(double);
        work->origins[stretch->slot].line = 0;
    }
    work->begun = FALSE;
    return ipsa_calls_restore(work->calls, saved);
}
