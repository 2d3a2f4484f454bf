#include "formula/logistic.h"

enum { MOST_FACTORS = 4, MOST_OPERATIONS_ON_A_LOSS = 6 };

/* With statements, an operand may have been written to since it was read. */
static gboolean can_look_into(const IpsaBuilder *builder, IpsaValue a)
{
    return !builder->error && !builder->control && !a.constant && !a.diagonal;
}

static gboolean is_one(const IpsaInstruction *code)
{
    return code->constant && code->size == 1 && code->constant->data[0] == 1;
}

/* The slot of exp(u), if the one given holds 1 + exp(u). */
static int exponential_in_sum(const IpsaProgram *program, int slot)
{
    const IpsaInstruction *sum = &program->code[slot];
    if (sum->op != IPSA_OP_ADD)
        return IPSA_NO_SLOT;
    const int other = is_one(&program->code[sum->a])   ? sum->b
                      : is_one(&program->code[sum->b]) ? sum->a
                                                       : IPSA_NO_SLOT;
    return other != IPSA_NO_SLOT && program->code[other].op == IPSA_OP_EXP ? other : IPSA_NO_SLOT;
}

static IpsaValue of_exponent(IpsaBuilder *builder, IpsaOp op, int exponential)
{
    const int exponent = builder->program->code[exponential].a;
    return ipsa_build_unary(builder, op, ipsa_builder_value(builder, exponent));
}

static IpsaValue shaped(const IpsaBuilder *builder, IpsaValue flat, IpsaValue shape)
{
    return builder->error ? ipsa_no_value() : ipsa_reshape(flat, shape.rows, shape.cols);
}

gboolean ipsa_logistic_loss(IpsaBuilder *builder, IpsaOp op, IpsaValue a, IpsaValue *result)
{
    if ((op != IPSA_OP_LOG && op != IPSA_OP_LOG1P) || !can_look_into(builder, a))
        return FALSE;
    const int slot = op == IPSA_OP_LOG ? exponential_in_sum(builder->program, a.slot) : a.slot;
    if (slot == IPSA_NO_SLOT || builder->program->code[slot].op != IPSA_OP_EXP)
        return FALSE;
    *result = shaped(builder, of_exponent(builder, IPSA_OP_SOFTPLUS, slot), a);
    return TRUE;
}

/* The product at `slot`, with its factor exp(u) divided by 1 + exp(u). */
static gboolean divide_factor(IpsaBuilder *builder, int slot, int exponential, int depth,
                              IpsaValue *result)
{
    if (slot == exponential) {
        *result = of_exponent(builder, IPSA_OP_SIGMOID, exponential);
        return TRUE;
    }
    const IpsaInstruction code = builder->program->code[slot];
    if (depth == MOST_FACTORS || (code.op != IPSA_OP_NEGATE && code.op != IPSA_OP_MULTIPLY))
        return FALSE;
    const gboolean in_first = divide_factor(builder, code.a, exponential, depth + 1, result);
    if (!in_first && (code.op == IPSA_OP_NEGATE ||
                      !divide_factor(builder, code.b, exponential, depth + 1, result)))
        return FALSE;
    *result = code.op == IPSA_OP_NEGATE
                  ? ipsa_build_unary(builder, code.op, *result)
                  : ipsa_build_binary(builder, code.op, *result,
                                      ipsa_builder_value(builder, in_first ? code.b : code.a));
    return TRUE;
}

gboolean ipsa_logistic_quotient(IpsaBuilder *builder, IpsaValue a, IpsaValue b, IpsaValue *result)
{
    if (!can_look_into(builder, a) || !can_look_into(builder, b))
        return FALSE;
    const int exponential = exponential_in_sum(builder->program, b.slot);
    if (exponential == IPSA_NO_SLOT || !divide_factor(builder, a.slot, exponential, 0, result))
        return FALSE;
    *result = shaped(builder, *result, a);
    return TRUE;
}

static int witness_of(IpsaBuilder *builder, int slot, int depth)
{
    if (slot == IPSA_NO_SLOT || depth > MOST_OPERATIONS_ON_A_LOSS)
        return slot;
    const IpsaInstruction code = builder->program->code[slot];
    if (code.op == IPSA_OP_SOFTPLUS)
        return code.a;
    if (code.op != IPSA_OP_ROW_SUM && code.op != IPSA_OP_NEGATE && code.op != IPSA_OP_PRODUCT &&
        (code.op < IPSA_OP_ADD || code.op > IPSA_OP_DIVIDE))
        return slot;
    const int a = witness_of(builder, code.a, depth + 1);
    const int b = code.op == IPSA_OP_DIVIDE ? code.b : witness_of(builder, code.b, depth + 1);
    if (a == code.a && b == code.b)
        return slot;
    const IpsaValue second = ipsa_builder_value(builder, b == IPSA_NO_SLOT ? a : b);
    const IpsaValue witness =
        ipsa_build(builder, code, code.size, 1, ipsa_builder_value(builder, a),
                   b == IPSA_NO_SLOT ? NULL : &second);
    return builder->error ? slot : ipsa_builder_slot(builder, witness);
}

int ipsa_logistic_witness(IpsaBuilder *builder, int slot)
{
    return witness_of(builder, slot, 0);
}
