#include "formula/adjoint.h"

#include "formula/adjoint-private.h"
#include "formula/compose.h"

/* One value for each row, repeated along it. */
static IpsaValue repeat(const Operation *operation, IpsaValue values)
{
    return ipsa_build_view(operation->builder, values, operation->code.rows, operation->code.cols,
                           0, 1, 0);
}

static IpsaValue mirror(const Operation *operation, IpsaValue values)
{
    const gssize width = (gssize)operation->code.cols;
    return ipsa_build_view(operation->builder, values, operation->code.rows, operation->code.cols,
                           width - 1, width, -1);
}

/* Each row without its last entry, after a 0. */
static IpsaValue delay(const Operation *operation, IpsaValue values)
{
    const size_t rows = operation->code.rows;
    const IpsaValue early =
        ipsa_build_view(operation->builder, values, rows, operation->code.cols - 1, 0,
                        (gssize)operation->code.cols, 1);
    return ipsa_adjoin(operation->builder, TRUE, ipsa_build_zeros(operation->builder, rows, 1),
                       early);
}

/* The contribution to b is the same recurrence, run backwards. */
static IpsaValue recurrence_contribution(const Operation *operation, IpsaValue adjoint,
                                         gboolean first)
{
    const IpsaInstruction recur = {IPSA_OP_ROW_RECUR, .rows = operation->code.rows,
                                   .cols = operation->code.cols};
    const IpsaValue terms = mirror(operation, adjoint);
    const IpsaValue of_b =
        mirror(operation, ipsa_build(operation->builder, recur, recur.rows, recur.cols,
                                     delay(operation, mirror(operation, operation->a)), &terms));
    return first ? binary(operation, IPSA_OP_WEIGH, of_b, delay(operation, operation->result))
                 : of_b;
}

static IpsaValue rowwise_contribution(const Operation *operation, IpsaValue adjoint, gboolean first)
{
    IpsaBuilder *builder = operation->builder;
    const IpsaValue a = ipsa_reshape(operation->a, operation->code.rows, operation->code.cols);
    switch (operation->code.op) {
    case IPSA_OP_ROW_SUM:
        return repeat(operation, adjoint);
    case IPSA_OP_ROW_MAX:
        return binary(operation, IPSA_OP_WEIGH, repeat(operation, adjoint),
                      ipsa_build_rowwise(builder, IPSA_OP_ROW_ARGMAX, a));
    case IPSA_OP_ROW_NORM: {
        const IpsaValue scale =
            binary(operation, IPSA_OP_WEIGH, adjoint, reciprocal(operation, 1, operation->result));
        return binary(operation, IPSA_OP_WEIGH, repeat(operation, scale), a);
    }
    case IPSA_OP_ROW_CUMSUM:
        return mirror(operation,
                      ipsa_build_rowwise(builder, IPSA_OP_ROW_CUMSUM, mirror(operation, adjoint)));
    case IPSA_OP_ROW_RECUR:
        return recurrence_contribution(operation, adjoint, first);
    default: /* positions */
        return (IpsaValue){0};
    }
}

static IpsaValue product(const Operation *operation, IpsaValue a, gboolean transpose_a, IpsaValue b,
                         gboolean transpose_b, size_t rows, size_t cols)
{
    const IpsaInstruction code = {IPSA_OP_PRODUCT,
                                  .rows = rows,
                                  .inner = a.rows / rows,
                                  .cols = cols,
                                  .transpose_a = transpose_a,
                                  .transpose_b = transpose_b};
    /* A scaling: in this form it keeps the rule on zeros. */
    if (code.inner == 1 && (rows == 1 || cols == 1))
        return binary(operation, IPSA_OP_WEIGH, a, b);
    return ipsa_build(operation->builder, code, rows, cols, a, &b);
}

static IpsaValue product_contribution(const Operation *operation, IpsaValue adjoint, gboolean first)
{
    const IpsaInstruction *code = &operation->code;
    if (first && code->transpose_a)
        return product(operation, operation->b, code->transpose_b, adjoint, TRUE, code->inner,
                       code->rows);
    if (first)
        return product(operation, adjoint, FALSE, operation->b, !code->transpose_b, code->rows,
                       code->inner);
    if (code->transpose_b)
        return product(operation, adjoint, TRUE, operation->a, code->transpose_a, code->cols,
                       code->inner);
    return product(operation, operation->a, !code->transpose_a, adjoint, FALSE, code->inner,
                   code->cols);
}

static IpsaValue contribution(const Operation *operation, IpsaValue adjoint, gboolean first)
{
    const IpsaOp op = operation->code.op;
    if (ipsa_op_is_entrywise(op))
        return ipsa_entrywise_contribution(operation, adjoint, first);
    if (ipsa_op_is_factorisation(op))
        return ipsa_factorisation_contribution(operation, adjoint, first);
    switch (op) {
    case IPSA_OP_GATHER:
    case IPSA_OP_SCATTER: {
        const IpsaInstruction reverse = {op == IPSA_OP_GATHER ? IPSA_OP_SCATTER : IPSA_OP_GATHER,
                                         .pattern = operation->code.pattern};
        return ipsa_build(operation->builder, reverse, operation->a.rows, 1, adjoint, NULL);
    }
    case IPSA_OP_PICK:
    case IPSA_OP_PLACE: {
        const IpsaInstruction reverse = {.op = op == IPSA_OP_PICK ? IPSA_OP_PLACE : IPSA_OP_PICK};
        return first ? ipsa_build(operation->builder, reverse, operation->a.rows, 1, adjoint,
                                  &operation->b)
                     : (IpsaValue){0};
    }
    case IPSA_OP_APPLY: {
        IpsaInstruction reverse = operation->code;
        reverse.transpose_a = !reverse.transpose_a;
        return ipsa_build(operation->builder, reverse, operation->a.rows, 1, adjoint, NULL);
    }
    case IPSA_OP_COPY:
        return adjoint;
    case IPSA_OP_JOIN:
        return ipsa_build_view(operation->builder, adjoint,
                               (first ? operation->a : operation->b).rows, 1,
                               first ? 0 : (gssize)operation->a.rows, 1, 0);
    case IPSA_OP_PRODUCT:
        return product_contribution(operation, adjoint, first);
    default:
        if (ipsa_op_is_rowwise(op))
            return rowwise_contribution(operation, adjoint, first);
        return ipsa_refuse(operation->builder, IPSA_ERROR_VALUE,
                           "only a formula can be differentiated, and not statements or calls");
    }
}

static void accumulate(IpsaBuilder *builder, IpsaValue *total, IpsaValue part)
{
    if (part.rows == 0)
        return;
    part = ipsa_flatten(part);
    *total = total->rows ? ipsa_build_binary(builder, IPSA_OP_ADD, *total, part) : part;
}

IpsaValue ipsa_pull_back(IpsaBuilder *builder, IpsaValue output, IpsaValue seed, size_t count,
                         const int *inputs)
{
    if (builder->error)
        return ipsa_no_value();
    const int last = ipsa_builder_slot(builder, output);
    g_autofree gboolean *varies = ipsa_program_dependents(builder->program, count, inputs);
    g_autofree IpsaValue *adjoints = g_new0(IpsaValue, (size_t)builder->program->count);
    adjoints[last] = ipsa_flatten(seed);
    for (int slot = last; slot >= 0 && !builder->error; slot--) {
        Operation operation = {builder, builder->program->code[slot],
                               .result = ipsa_builder_value(builder, slot)};
        const int a = operation.code.a;
        const int b = operation.code.b;
        if (adjoints[slot].rows == 0 || a == IPSA_NO_SLOT)
            continue;
        operation.a = ipsa_builder_value(builder, a);
        if (b != IPSA_NO_SLOT)
            operation.b = ipsa_builder_value(builder, b);
        if (varies[a] && operation.a.rows > 0)
            accumulate(builder, &adjoints[a], contribution(&operation, adjoints[slot], TRUE));
        if (b != IPSA_NO_SLOT && varies[b] && operation.b.rows > 0)
            accumulate(builder, &adjoints[b], contribution(&operation, adjoints[slot], FALSE));
    }
    IpsaValue total = {0};
    for (size_t k = 0; k < count; k++)
        accumulate(builder, &total, adjoints[inputs[k]]);
    return total.rows ? total : ipsa_build_zeros(builder, builder->program->code[*inputs].size, 1);
}
