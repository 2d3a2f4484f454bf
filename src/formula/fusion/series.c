#include "formula/fusion/series.h"

/* The update with the running result as the first operand, and as the second; LOAD for none. */
static const IpsaUpdate updates[IPSA_OP_NORMAL + 1][2] = {
    [IPSA_OP_ADD] = {IPSA_UPDATE_ADD, IPSA_UPDATE_ADD},
    [IPSA_OP_SUBTRACT] = {IPSA_UPDATE_SUBTRACT, IPSA_UPDATE_SUBTRACT_FROM},
    [IPSA_OP_MULTIPLY] = {IPSA_UPDATE_MULTIPLY, IPSA_UPDATE_MULTIPLY},
    [IPSA_OP_DIVIDE] = {IPSA_UPDATE_DIVIDE, IPSA_UPDATE_DIVIDE_INTO},
    [IPSA_OP_MIN] = {IPSA_UPDATE_MIN},
    [IPSA_OP_MAX] = {IPSA_UPDATE_MAX},
    [IPSA_OP_IF_FINITE] = {IPSA_UPDATE_IF_FINITE},
};

static void append(IpsaArithmetic *series, IpsaUpdate update, IpsaTermShape shape, int a, int b)
{
    series->steps[series->length] = (IpsaAccumulation){update, .shape = shape};
    series->slots[series->length][0] = a;
    series->slots[series->length++][1] = b;
}

/* The operand's own series is taken in if it is a single term. */
static void append_operand(IpsaArithmetic *series, IpsaUpdate update, const IpsaProgram *program,
                           int slot, IpsaArithmetic *own)
{
    if (own && own->length == 1) {
        append(series, update, own->steps[0].shape, own->slots[0][0], own->slots[0][1]);
        own->length = 0;
    } else {
        const gboolean single = program->code[slot].size == 1;
        append(series, update, single ? IPSA_TERM_NUMBER : IPSA_TERM_VECTOR, slot, slot);
    }
}

static IpsaArithmetic product_of(const IpsaProgram *program, int a, int b)
{
    IpsaArithmetic series = {0};
    const gboolean swaps = program->code[b].size == 1;
    const gboolean scales = swaps || program->code[a].size == 1;
    append(&series, IPSA_UPDATE_LOAD, scales ? IPSA_TERM_SCALED : IPSA_TERM_PRODUCT, swaps ? b : a,
           swaps ? a : b);
    return series;
}

static size_t length_to_extend(IpsaOp op, IpsaArithmetic *const own[2], size_t side)
{
    const size_t length = own[side] ? own[side]->length : 0;
    return updates[op][side] != IPSA_UPDATE_LOAD && length < IPSA_LONGEST_SERIES ? length : 0;
}

IpsaArithmetic ipsa_arithmetic_for(const IpsaProgram *program, int slot,
                                   IpsaArithmetic *const own[2])
{
    const IpsaInstruction *code = &program->code[slot];
    const int operands[] = {code->a, code->b};
    IpsaArithmetic series = {0};
    if (code->op == IPSA_OP_POWER && ipsa_program_number(program, code->b) == 2)
        return product_of(program, code->a, code->a);
    if (!ipsa_op_is_entrywise(code->op) || updates[code->op][0] == IPSA_UPDATE_LOAD)
        return series;

    const size_t side = length_to_extend(code->op, own, 1) > length_to_extend(code->op, own, 0);
    if (length_to_extend(code->op, own, side) > 0) {
        series = *own[side];
        own[side]->length = 0;
    } else if (code->op == IPSA_OP_MULTIPLY) {
        return product_of(program, code->a, code->b);
    } else {
        append_operand(&series, IPSA_UPDATE_LOAD, program, code->a, NULL);
    }
    append_operand(&series, updates[code->op][side], program, operands[1 - side], own[1 - side]);
    return series;
}
