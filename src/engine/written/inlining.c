#include "engine/written/inlining.h"

#include "base/vector.h"
#include "engine/written/call-forms.h"
#include "formula/inline.h"

/* The only part of its role, if that acts on x itself. */
static const IpsaPart *sole_part(const IpsaProblem *problem, IpsaRole role)
{
    const IpsaPart *part =
        ipsa_problem_count(problem, role) == 1 ? ipsa_problem_part(problem, role, 0) : NULL;
    return part && part->weight != 0 && ipsa_part_is_on_all(part, ipsa_problem_dimension(problem))
               ? part
               : NULL;
}

static int append_number(IpsaProgram *program, double number)
{
    g_autoptr(IpsaMatrix) constant = ipsa_matrix_new_scalar(number);
    return ipsa_append_constant(program, constant);
}

static int append_operator(IpsaProgram *program, const IpsaPart *term, int point)
{
    if (!term->compiled || ipsa_typed_code(term->compiled).form != IPSA_TYPED_OPERATOR)
        return IPSA_NO_SLOT;
    const IpsaTypedCode code = ipsa_typed_code(term->compiled);
    const int image = ipsa_append_copy(program, code.program, code.applied, point);
    return term->weight == 1 ? image
                             : ipsa_append_binary(program, IPSA_OP_MULTIPLY, image,
                                                  append_number(program, term->weight));
}

static int append_bound(IpsaProgram *program, const IpsaPart *box, gboolean upper, int point)
{
    IpsaMatrix *bounds = ipsa_part_value(box, upper ? "upper" : "lower");
    if (box->uniform && isinf(bounds->data[0]))
        return point;
    const int bound = box->uniform ? append_number(program, bounds->data[0])
                                   : ipsa_append_constant(program, bounds);
    return ipsa_append_binary(program, upper ? IPSA_OP_MIN : IPSA_OP_MAX, point, bound);
}

static int append_projection(IpsaProgram *program, const IpsaPart *set, int point)
{
    if (!g_str_equal(set->kind->name, "box"))
        return IPSA_NO_SLOT;
    return append_bound(program, set, TRUE, append_bound(program, set, FALSE, point));
}

static int append_call(IpsaProgram *program, const IpsaCallSite *call, gconstpointer problem)
{
    const IpsaProblemFunction function = (IpsaProblemFunction)call->function;
    if (function != IPSA_CALL_PK && function != IPSA_CALL_F && function != IPSA_CALL_G)
        return IPSA_NO_SLOT;
    const IpsaRole role =
        function == IPSA_CALL_PK ? IPSA_ROLE_SET : ipsa_call_signature(call)->level;
    const IpsaPart *part = sole_part(problem, role);
    const int point = call->operands[0].slot;
    /* Whatever reads a cell is kept whole, to trace a NaN by. */
    if (!part || program->code[point].op == IPSA_OP_CELL)
        return IPSA_NO_SLOT;
    const int result = role == IPSA_ROLE_SET ? append_projection(program, part, point)
                                             : append_operator(program, part, point);
    return result == IPSA_NO_SLOT ? result
                                  : ipsa_append_binary(program, IPSA_OP_IF_FINITE, result, point);
}

static void move(int *slot, const int *moved)
{
    *slot = *slot == IPSA_NO_SLOT ? *slot : moved[*slot];
}

static void move_slots(IpsaLines *lines, const int *moved)
{
    move(&lines->n, moved);
    move(&lines->weight, moved);
    for (size_t i = 0; lines->schedule_names[i]; i++)
        move(&lines->schedules[i], moved);
    for (size_t i = 0; i < IPSA_SEEN_COUNT; i++)
        move(&lines->seen[i], moved);
    for (guint i = 0; i < lines->names->len; i++) {
        move(&g_array_index(lines->names, IpsaLineName, i).value.slot, moved);
        move(&g_array_index(lines->names, IpsaLineName, i).guard, moved);
    }
    for (guint i = 0; i < lines->carried->len; i++)
        move(&g_array_index(lines->carried, int, i), moved);
    for (guint i = 0; i < lines->counters->len; i++)
        move(&g_array_index(lines->counters, IpsaCounter, i).slot, moved);
}

IpsaLines *ipsa_lines_inline(IpsaLines *lines, const IpsaProblem *problem)
{
    if (lines->dimension < IPSA_LONG_VECTOR)
        return ipsa_lines_ref(lines);
    g_autofree int *moved = g_new0(int, (size_t)lines->program->count);
    IpsaLines *inlined = g_atomic_rc_box_dup(sizeof *lines, lines);
    inlined->source = ipsa_lines_ref(lines);
    inlined->program = ipsa_program_inline(lines->program, append_call, problem, moved);
    inlined->names = g_array_copy(lines->names);
    inlined->carried = g_array_copy(lines->carried);
    inlined->counters = g_array_copy(lines->counters);
    move_slots(inlined, moved);
    return inlined;
}
