#include "formula/program.h"

#include <math.h>
#include <string.h>

IpsaProgram *ipsa_program_new(void)
{
    return g_new0(IpsaProgram, 1);
}

static void clear_call_site(gpointer call)
{
    g_strfreev(((IpsaCallSite *)call)->words);
}

void ipsa_call_site_unref(IpsaCallSite *call)
{
    g_rc_box_release_full(call, clear_call_site);
}

void ipsa_program_free(IpsaProgram *program)
{
    for (int i = 0; i < program->count; i++) {
        g_clear_pointer(&program->code[i].constant, ipsa_matrix_unref);
        g_clear_pointer(&program->code[i].matrix, ipsa_matrix_unref);
        g_clear_pointer(&program->code[i].pattern, g_rc_box_release);
        g_clear_pointer(&program->code[i].call, ipsa_call_site_unref);
    }
    g_free(program->code);
    g_free(program);
}

int ipsa_program_append(IpsaProgram *program, const IpsaInstruction *instruction)
{
    if (program->count == program->capacity) {
        program->capacity = MAX(8, 2 * program->capacity);
        program->code = g_renew(IpsaInstruction, program->code, (size_t)program->capacity);
    }
    IpsaInstruction *copy = &program->code[program->count];
    *copy = *instruction;
    copy->routines = 0;
    if (copy->constant)
        ipsa_matrix_ref(copy->constant);
    if (copy->matrix)
        ipsa_matrix_ref(copy->matrix);
    if (copy->pattern)
        copy->pattern = g_rc_box_acquire(copy->pattern);
    if (copy->call)
        copy->call = g_rc_box_acquire(copy->call);
    return program->count++;
}

void ipsa_program_require(IpsaProgram *program, int slot, unsigned routine)
{
    const unsigned bit = 1U << routine;
    program->code[slot].routines |= bit;
    for (int i = slot; i >= 0; i--) {
        const IpsaInstruction *instruction = &program->code[i];
        if (instruction->a != IPSA_NO_SLOT)
            program->code[instruction->a].routines |= instruction->routines & bit;
        if (instruction->b != IPSA_NO_SLOT)
            program->code[instruction->b].routines |= instruction->routines & bit;
        for (size_t k = 0; instruction->call && k < instruction->call->count; k++)
            program->code[instruction->call->operands[k].slot].routines |=
                instruction->routines & bit;
    }
}

void ipsa_program_require_all(IpsaProgram *program, unsigned routine)
{
    for (int i = 0; i < program->count; i++)
        program->code[i].routines |= 1U << routine;
}

double ipsa_program_number(const IpsaProgram *program, int slot)
{
    const IpsaInstruction *code = slot == IPSA_NO_SLOT ? NULL : &program->code[slot];
    return code && code->constant && code->size == 1 ? code->constant->data[0] : NAN;
}

gboolean ipsa_program_reads(const IpsaProgram *program, int slot)
{
    g_autofree gboolean *depends = ipsa_program_dependents(program, 1, &slot);
    for (int i = slot + 1; i < program->count; i++)
        if (depends[i])
            return TRUE;
    return FALSE;
}

gboolean *ipsa_program_dependents(const IpsaProgram *program, size_t count, const int *sources)
{
    gboolean *depends = g_new0(gboolean, (size_t)program->count);
    for (size_t k = 0; k < count; k++)
        depends[sources[k]] = TRUE;
    for (int i = 0; i < program->count; i++) {
        const IpsaInstruction *instruction = &program->code[i];
        depends[i] |= (instruction->a != IPSA_NO_SLOT && depends[instruction->a]) ||
                      (instruction->b != IPSA_NO_SLOT && depends[instruction->b]);
        for (size_t k = 0; instruction->call && k < instruction->call->count; k++)
            depends[i] |= depends[instruction->call->operands[k].slot];
    }
    return depends;
}

int ipsa_instruction_operand(const IpsaInstruction *instruction, size_t position)
{
    const IpsaCallSite *call = instruction->call;
    if (call)
        return position < call->count ? call->operands[position].slot : IPSA_NO_SLOT;
    return position == 0 ? instruction->a : position == 1 ? instruction->b : IPSA_NO_SLOT;
}

gssize ipsa_pattern_run(const IpsaPattern *pattern)
{
    const gint32 *columns = pattern->offsets + pattern->rows;
    if (pattern->rows == 0 || pattern->cols == 0)
        return -1;
    for (size_t j = 1; j < pattern->cols; j++)
        if (columns[j] != columns[j - 1] + 1)
            return -1;
    for (size_t i = 1; i < pattern->rows; i++)
        if (pattern->offsets[i] != pattern->offsets[i - 1] + (gssize)pattern->cols)
            return -1;
    return pattern->offsets[0] + columns[0];
}

/* One number is known by its bits, and a larger constant by its address. */
static guint64 identity_of(const IpsaInstruction *instruction)
{
    guint64 bits = (guintptr)instruction->constant;
    if (instruction->constant && instruction->size == 1)
        memcpy(&bits, instruction->constant->data, sizeof bits);
    return bits;
}

static gboolean same_pattern(const IpsaPattern *a, const IpsaPattern *b)
{
    if (!a || !b)
        return a == b;
    return a->rows == b->rows && a->cols == b->cols &&
           memcmp(a->offsets, b->offsets, (a->rows + a->cols) * sizeof(gint32)) == 0;
}

static gboolean same_call(const IpsaCallSite *a, const IpsaCallSite *b)
{
    if (!a || !b)
        return a == b;
    gboolean same = a->function == b->function && a->count == b->count &&
                    g_strv_equal((const char *const *)a->words, (const char *const *)b->words);
    for (size_t i = 0; same && i < a->count; i++)
        same = a->operands[i].slot == b->operands[i].slot &&
               a->operands[i].rows == b->operands[i].rows &&
               a->operands[i].diagonal == b->operands[i].diagonal;
    return same;
}

gboolean ipsa_instruction_equal(const IpsaInstruction *a, const IpsaInstruction *b)
{
    return a->op == b->op && a->a == b->a && a->b == b->b && a->size == b->size &&
           a->rows == b->rows && a->inner == b->inner && a->cols == b->cols &&
           a->transpose_a == b->transpose_a && a->transpose_b == b->transpose_b &&
           a->target == b->target && a->matrix == b->matrix && a->message == b->message &&
           identity_of(a) == identity_of(b) && same_pattern(a->pattern, b->pattern) &&
           same_call(a->call, b->call);
}

static guint64 mix(guint64 hash, guint64 part)
{
    hash = (hash ^ part) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

guint ipsa_instruction_hash(const IpsaInstruction *instruction)
{
    const IpsaPattern *pattern = instruction->pattern;
    const IpsaCallSite *call = instruction->call;
    guint64 hash = mix(mix(instruction->op, identity_of(instruction)), instruction->size);
    hash = mix(mix(hash, (guint)instruction->a), (guint)instruction->b);
    if (pattern && pattern->rows > 0 && pattern->cols > 0)
        hash = mix(hash, (guint)(pattern->offsets[0] + pattern->offsets[pattern->rows]));
    for (size_t i = 0; call && i < call->count; i++)
        hash = mix(mix(hash, (guint)call->function), (guint)call->operands[i].slot);
    return (guint)hash;
}

gboolean *ipsa_program_sources(const IpsaProgram *program, int slot)
{
    gboolean *needed = g_new0(gboolean, (size_t)program->count);
    needed[slot] = TRUE;
    for (int i = slot; i >= 0; i--) {
        const IpsaInstruction *code = &program->code[i];
        if (needed[i] && code->a != IPSA_NO_SLOT)
            needed[code->a] = TRUE;
        if (needed[i] && code->b != IPSA_NO_SLOT)
            needed[code->b] = TRUE;
    }
    return needed;
}
