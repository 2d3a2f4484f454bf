#include "formula/kernels/arithmetic.h"

#include <math.h>

#include "base/simd.h"
#include "formula/kernels/elementary.h"

/* `value` is written in the entries u and v. */
#define KERNEL(name, first, second, value)                                                         \
    IPSA_VECTORISED static void name(size_t count, const double *restrict a,                       \
                                     const double *restrict b, double *restrict out)               \
    {                                                                                              \
        G_GNUC_UNUSED const double number_a = *a;                                                  \
        G_GNUC_UNUSED const double number_b = *b;                                                  \
        IPSA_SIMD                                                                                  \
        for (size_t i = 0; i < count; i++) {                                                       \
            const double u = (first);                                                              \
            G_GNUC_UNUSED const double v = (second);                                               \
            out[i] = (value);                                                                      \
        }                                                                                          \
    }

#define UNARY(name, value) KERNEL(name, a[i], 0, value)

#define BINARY(name, value)                                                                        \
    KERNEL(name##_both, a[i], b[i], value)                                                         \
    KERNEL(name##_first, a[i], number_b, value)                                                    \
    KERNEL(name##_second, number_a, b[i], value)
#define VARIANTS(name) name##_both, name##_first, name##_second

UNARY(negate, -u)
UNARY(square_root, sqrt(u))
UNARY(absolute, fabs(u))
UNARY(sign, u > 0 ? 1 : u < 0 ? -1 : u == 0 ? 0 : u)
UNARY(first_power, u)
UNARY(cube, (u) * (u) * (u))
UNARY(fourth_power, (u * u) * (u * u))
UNARY(reciprocal, 1 / u)
UNARY(half_power, u == -INFINITY ? INFINITY : fabs(sqrt(u)))

BINARY(weigh, ((u == 0) | (v == 0)) ? 0 : (u) * (v))
BINARY(at_least, u >= v ? 1.0 : 0.0)
BINARY(greater, u > v ? 1.0 : 0.0)
BINARY(equal, u == v ? 1.0 : 0.0)
BINARY(unequal, u != v ? 1.0 : 0.0)

static IpsaKernel fixed_power(double exponent)
{
    static const struct {
        double exponent;
        IpsaKernel kernel;
    } powers[] = {
        {-1, reciprocal}, {0.5, half_power}, {1, first_power}, {3, cube}, {4, fourth_power}};
    for (size_t i = 0; i < G_N_ELEMENTS(powers); i++)
        if (powers[i].exponent == exponent)
            return powers[i].kernel;
    return NULL;
}

IpsaKernel ipsa_kernel_for(const IpsaInstruction *instruction, double fixed_b)
{
    static const IpsaKernel kernels[IPSA_OP_NORMAL + 1][IPSA_VARIANTS] = {
        [IPSA_OP_NEGATE] = {[IPSA_FIRST_VARIES] = negate},
        [IPSA_OP_SQRT] = {[IPSA_FIRST_VARIES] = square_root},
        [IPSA_OP_ABS] = {[IPSA_FIRST_VARIES] = absolute},
        [IPSA_OP_SIGN] = {[IPSA_FIRST_VARIES] = sign},
        [IPSA_OP_WEIGH] = {VARIANTS(weigh)},
        [IPSA_OP_AT_LEAST] = {VARIANTS(at_least)},
        [IPSA_OP_GREATER] = {VARIANTS(greater)},
        [IPSA_OP_EQUAL] = {VARIANTS(equal)},
        [IPSA_OP_UNEQUAL] = {VARIANTS(unequal)},
    };
    const IpsaOp op = instruction->op;
    if (!ipsa_op_is_entrywise(op))
        return NULL;
    const IpsaVariant variant = instruction->b_size <= 1   ? IPSA_FIRST_VARIES
                                : instruction->a_size == 1 ? IPSA_SECOND_VARIES
                                                           : IPSA_BOTH_VARY;
    const IpsaKernel kernel = op == IPSA_OP_POWER ? fixed_power(fixed_b) : kernels[op][variant];
    return kernel ? kernel : ipsa_elementary_kernel(op, variant);
}
