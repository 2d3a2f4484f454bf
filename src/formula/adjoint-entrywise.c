/* The derivatives of the entrywise operations. */
#include <math.h>

#include "formula/adjoint-private.h"

/* 1 ± a² */
static IpsaValue one_and_square(const Operation *operation, IpsaOp op, IpsaValue a)
{
    return binary(operation, op, number(operation, 1),
                  binary(operation, IPSA_OP_POWER, a, number(operation, 2)));
}

/* 1/√(±(1 − a²)), without cancellation near |a| = 1. */
static IpsaValue arc_slope(const Operation *operation, double sign)
{
    const IpsaValue one = number(operation, 1);
    const IpsaValue rest =
        binary(operation, IPSA_OP_MULTIPLY, binary(operation, IPSA_OP_SUBTRACT, one, operation->a),
               binary(operation, IPSA_OP_ADD, one, operation->a));
    return reciprocal(operation, 1,
                      unary(operation, IPSA_OP_SQRT,
                            binary(operation, IPSA_OP_MULTIPLY, number(operation, sign), rest)));
}

static IpsaValue bell(const Operation *operation, double height)
{
    const IpsaValue square = binary(operation, IPSA_OP_POWER, operation->a, number(operation, 2));
    return binary(operation, IPSA_OP_MULTIPLY, number(operation, height),
                  unary(operation, IPSA_OP_EXP, unary(operation, IPSA_OP_NEGATE, square)));
}

static IpsaValue unary_slope(const Operation *operation)
{
    switch (operation->code.op) {
    case IPSA_OP_NEGATE:
        return number(operation, -1);
    case IPSA_OP_SQRT:
        return reciprocal(operation, 0.5, operation->result);
    case IPSA_OP_EXP:
        return operation->result;
    case IPSA_OP_LOG:
        return reciprocal(operation, 1, operation->a);
    case IPSA_OP_LOG2:
        return reciprocal(operation, M_LOG2E, operation->a);
    case IPSA_OP_LOG10:
        return reciprocal(operation, M_LOG10E, operation->a);
    case IPSA_OP_SIN:
        return unary(operation, IPSA_OP_COS, operation->a);
    case IPSA_OP_COS:
        return unary(operation, IPSA_OP_NEGATE, unary(operation, IPSA_OP_SIN, operation->a));
    case IPSA_OP_TAN:
        return one_and_square(operation, IPSA_OP_ADD, operation->result);
    case IPSA_OP_ATAN:
        return reciprocal(operation, 1, one_and_square(operation, IPSA_OP_ADD, operation->a));
    case IPSA_OP_TANH:
        return one_and_square(operation, IPSA_OP_SUBTRACT, operation->result);
    case IPSA_OP_SINH:
        return unary(operation, IPSA_OP_COSH, operation->a);
    case IPSA_OP_COSH:
        return unary(operation, IPSA_OP_SINH, operation->a);
    case IPSA_OP_ASIN:
        return arc_slope(operation, 1);
    case IPSA_OP_ACOS:
        return unary(operation, IPSA_OP_NEGATE, arc_slope(operation, 1));
    case IPSA_OP_ASINH:
        return reciprocal(operation, 1, unary(operation, IPSA_OP_COSH, operation->result));
    case IPSA_OP_ACOSH:
        return arc_slope(operation, -1);
    case IPSA_OP_ATANH:
        return reciprocal(operation, 1, one_and_square(operation, IPSA_OP_SUBTRACT, operation->a));
    case IPSA_OP_ERF:
        return bell(operation, M_2_SQRTPI);
    case IPSA_OP_ERFC:
        return bell(operation, -M_2_SQRTPI);
    case IPSA_OP_LOG1P:
        return reciprocal(operation, 1,
                          binary(operation, IPSA_OP_ADD, number(operation, 1), operation->a));
    case IPSA_OP_EXPM1:
        return unary(operation, IPSA_OP_EXP, operation->a);
    case IPSA_OP_SOFTPLUS:
        return unary(operation, IPSA_OP_SIGMOID, operation->a);
    case IPSA_OP_SIGMOID:
        return binary(
            operation, IPSA_OP_MULTIPLY, operation->result,
            unary(operation, IPSA_OP_SIGMOID, unary(operation, IPSA_OP_NEGATE, operation->a)));
    case IPSA_OP_GAMMA:
        return binary(operation, IPSA_OP_MULTIPLY, operation->result,
                      binary(operation, IPSA_OP_POLYGAMMA, operation->a, number(operation, 0)));
    case IPSA_OP_LOG_GAMMA:
        return binary(operation, IPSA_OP_POLYGAMMA, operation->a, number(operation, 0));
    case IPSA_OP_ABS:
        return unary(operation, IPSA_OP_SIGN, operation->a);
    default:
        g_assert(ipsa_op_has_steps(operation->code.op) || operation->code.op >= IPSA_OP_UNIFORM);
        return number(operation, 0);
    }
}

static IpsaValue power_slope(const Operation *operation, gboolean of_base)
{
    if (!of_base)
        return binary(operation, IPSA_OP_WEIGH, operation->result,
                      unary(operation, IPSA_OP_LOG, operation->a));
    if (ipsa_value_equals(operation->b, 2))
        return binary(operation, IPSA_OP_MULTIPLY, operation->b, operation->a);
    const IpsaValue lowered =
        binary(operation, IPSA_OP_SUBTRACT, operation->b, number(operation, 1));
    return binary(operation, IPSA_OP_WEIGH, operation->b,
                  binary(operation, IPSA_OP_POWER, operation->a, lowered));
}

static IpsaValue root_slope(const Operation *operation, gboolean of_base)
{
    if (of_base) {
        const IpsaValue lowered =
            binary(operation, IPSA_OP_SUBTRACT, number(operation, 1), operation->b);
        return binary(operation, IPSA_OP_DIVIDE,
                      binary(operation, IPSA_OP_POWER, operation->result, lowered), operation->b);
    }
    const IpsaValue rate = binary(operation, IPSA_OP_DIVIDE,
                                  unary(operation, IPSA_OP_LOG, operation->result), operation->b);
    return binary(operation, IPSA_OP_WEIGH, operation->result,
                  unary(operation, IPSA_OP_NEGATE, rate));
}

static IpsaValue angle_slope(const Operation *operation, gboolean of_height)
{
    const IpsaValue radius = binary(operation, IPSA_OP_HYPOT, operation->a, operation->b);
    const IpsaValue side =
        of_height ? operation->b : unary(operation, IPSA_OP_NEGATE, operation->a);
    return binary(operation, IPSA_OP_DIVIDE, binary(operation, IPSA_OP_DIVIDE, side, radius),
                  radius);
}

/* The partial derivative of an entrywise operation in its first operand, or else its second. */
static IpsaValue slope(const Operation *operation, gboolean first)
{
    switch (operation->code.op) {
    case IPSA_OP_ADD:
        return number(operation, 1);
    case IPSA_OP_SUBTRACT:
        return number(operation, first ? 1 : -1);
    case IPSA_OP_MULTIPLY:
    case IPSA_OP_WEIGH:
        return first ? operation->b : operation->a;
    case IPSA_OP_DIVIDE:
        return first ? reciprocal(operation, 1, operation->b)
                     : unary(operation, IPSA_OP_NEGATE,
                             binary(operation, IPSA_OP_DIVIDE, operation->result, operation->b));
    case IPSA_OP_POWER:
        return power_slope(operation, first);
    case IPSA_OP_MIN:
    case IPSA_OP_MAX: {
        /* Not a against b, since a NaN is passed over. */
        const IpsaValue takes_a =
            operation->code.op == IPSA_OP_MAX
                ? binary(operation, IPSA_OP_AT_LEAST, operation->a, operation->result)
                : binary(operation, IPSA_OP_AT_LEAST, operation->result, operation->a);
        return first ? takes_a : binary(operation, IPSA_OP_SUBTRACT, number(operation, 1), takes_a);
    }
    case IPSA_OP_ROOT:
        return root_slope(operation, first);
    case IPSA_OP_ATAN2:
        return angle_slope(operation, first);
    case IPSA_OP_HYPOT:
        return binary(operation, IPSA_OP_WEIGH, first ? operation->a : operation->b,
                      reciprocal(operation, 1, operation->result));
    case IPSA_OP_POLYGAMMA:
        return binary(operation, IPSA_OP_POLYGAMMA, operation->a,
                      binary(operation, IPSA_OP_ADD, operation->b, number(operation, 1)));
    case IPSA_OP_MOD:
    case IPSA_OP_REM:
        return first ? number(operation, 1)
                     : binary(operation, IPSA_OP_DIVIDE,
                              binary(operation, IPSA_OP_SUBTRACT, operation->result, operation->a),
                              operation->b);
    default:
        return unary_slope(operation);
    }
}

IpsaValue ipsa_entrywise_contribution(const Operation *operation, IpsaValue adjoint, gboolean first)
{
    const IpsaValue factor = slope(operation, first);
    if (ipsa_value_equals(factor, 0))
        return (IpsaValue){0};
    IpsaValue contribution = adjoint;
    if (ipsa_value_equals(adjoint, 1))
        contribution = factor;
    else if (!ipsa_value_equals(factor, 1))
        contribution = binary(operation, IPSA_OP_WEIGH, adjoint, factor);
    if ((first ? operation->a : operation->b).rows == contribution.rows)
        return contribution;
    return ipsa_build_rowwise(operation->builder, IPSA_OP_ROW_SUM,
                              ipsa_reshape(contribution, 1, contribution.rows));
}
