#include "formula/origin.h"

#include <math.h>

/* Its square is near the end of the doubles' range. */
#define VAST_ENTRY 1e100

typedef enum { ORDINARY, VAST, INFINITE, NOT_A_NUMBER } Worst;

typedef struct {
    const IpsaProgram *program;
    const IpsaMachine *machine;
    GPtrArray *recomputed; /* by slot */
} Search;

/* What is left out lies within one line, and depends on no long cell, which that line may have
 * written over. */
void ipsa_origin_want(const IpsaProgram *program, gboolean *wanted)
{
    for (int i = 0; i < program->count; i++) {
        const IpsaInstruction *code = &program->code[i];
        wanted[i] |= code->call != NULL;
        int slot = IPSA_NO_SLOT;
        for (size_t k = 0; (slot = ipsa_instruction_operand(code, k)) != IPSA_NO_SLOT; k++) {
            const IpsaInstruction *operand = &program->code[slot];
            wanted[slot] |= operand->line != code->line;
            wanted[i] |= operand->op == IPSA_OP_CELL && operand->size > 1;
        }
    }
}

static const double *known_entries(const Search *search, int slot)
{
    if (slot == IPSA_NO_SLOT)
        return NULL;
    const double *held = ipsa_machine_slot(search->machine, slot);
    return held ? held : search->recomputed->pdata[slot];
}

static void recompute(const Search *search, int slot)
{
    const IpsaInstruction *code = search->program->code;
    g_autofree gboolean *needed = g_new0(gboolean, (size_t)slot + 1);
    needed[slot] = TRUE;
    for (int i = slot; i >= 0; i--) {
        needed[i] = needed[i] && !known_entries(search, i);
        if (needed[i])
            needed[code[i].a] = needed[code[i].b == IPSA_NO_SLOT ? i : code[i].b] = TRUE;
    }
    for (int i = 0; i <= slot; i++) {
        if (!needed[i])
            continue;
        search->recomputed->pdata[i] = g_new0(double, code[i].size + code[i].scratch);
        ipsa_execute(&code[i], known_entries(search, code[i].a), known_entries(search, code[i].b),
                     search->recomputed->pdata[i]);
    }
}

static Worst worst_of(size_t size, const double *entries)
{
    Worst worst = ORDINARY;
    for (size_t i = 0; i < size; i++) {
        const Worst entry = isnan(entries[i])               ? NOT_A_NUMBER
                            : isinf(entries[i])             ? INFINITE
                            : fabs(entries[i]) > VAST_ENTRY ? VAST
                                                            : ORDINARY;
        worst = MAX(worst, entry);
    }
    return worst;
}

static Worst worst_in(const Search *search, int slot)
{
    const size_t size = search->program->code[slot].size;
    if (size > 0 && !known_entries(search, slot))
        recompute(search, slot);
    return worst_of(size, known_entries(search, slot));
}

gboolean ipsa_slot_has_nan(const IpsaProgram *program, const IpsaMachine *machine, int slot)
{
    return worst_of(program->code[slot].size, ipsa_machine_slot(machine, slot)) == NOT_A_NUMBER;
}

IpsaOrigin ipsa_origin_of_nan(const IpsaProgram *program, const IpsaMachine *machine, int slot,
                              const IpsaOrigin *earlier)
{
    g_autofree gboolean *seen = g_new0(gboolean, (size_t)program->count);
    g_autoptr(GPtrArray) recomputed = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(recomputed, program->count);
    const Search search = {program, machine, recomputed};
    IpsaOrigin origin = {0};
    for (;;) {
        seen[slot] = TRUE;
        if (earlier[slot].line > 0)
            return earlier[slot];
        const int writer = ipsa_machine_writer(machine, slot);
        const IpsaInstruction *code = &program->code[writer == IPSA_NO_SLOT ? slot : writer];
        /* Past the first NaN, the search goes on for the infinity behind it. */
        if (!code->constant && worst_in(&search, slot) == NOT_A_NUMBER)
            origin.line = code->line;

        int next = IPSA_NO_SLOT;
        Worst worst = ORDINARY;
        for (size_t i = 0; ipsa_instruction_operand(code, i) != IPSA_NO_SLOT; i++) {
            const int operand = ipsa_instruction_operand(code, i);
            const Worst found = seen[operand] ? ORDINARY : worst_in(&search, operand);
            next = found > worst ? operand : next;
            worst = MAX(worst, found);
        }
        if (worst == INFINITE && (code->call || code->op == IPSA_OP_IF_FINITE))
            return (IpsaOrigin){origin.line, TRUE};
        if (worst < INFINITE) {
            const gboolean pole = code->op == IPSA_OP_DIVIDE || code->op == IPSA_OP_POWER ||
                                  (code->op >= IPSA_OP_LOG && code->op <= IPSA_OP_LOG10);
            origin.overflow =
                worst == VAST || (worst_in(&search, slot) == INFINITE && !pole && !code->constant);
            return origin;
        }
        slot = next;
    }
}
