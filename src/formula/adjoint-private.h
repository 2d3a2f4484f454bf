/* The rules of differentiation. Each gives what the adjoint of an instruction's result contributes
 * to that of one operand, or a value with no rows if that is nothing. */
#pragma once

#include "formula/builder.h"

/* An instruction with its operands and result as columns. */
typedef struct {
    IpsaBuilder *builder;
    IpsaInstruction code;
    IpsaValue a;
    IpsaValue b;
    IpsaValue result;
} Operation;

IpsaValue ipsa_entrywise_contribution(const Operation *operation, IpsaValue adjoint,
                                      gboolean first);
IpsaValue ipsa_factorisation_contribution(const Operation *operation, IpsaValue adjoint,
                                          gboolean first);

static inline IpsaValue number(const Operation *operation, double value)
{
    return ipsa_build_number(operation->builder, value);
}

static inline IpsaValue unary(const Operation *operation, IpsaOp op, IpsaValue a)
{
    return ipsa_build_unary(operation->builder, op, a);
}

static inline IpsaValue binary(const Operation *operation, IpsaOp op, IpsaValue a, IpsaValue b)
{
    return ipsa_build_binary(operation->builder, op, a, b);
}

static inline IpsaValue reciprocal(const Operation *operation, double numerator, IpsaValue a)
{
    return binary(operation, IPSA_OP_DIVIDE, number(operation, numerator), a);
}
