#include "formula/kernels/elementary.h"

/* Clang passes wide vectors in memory unless the whole file is compiled for them, whatever a
 * function's target, and SLEEF looks for them in registers. */
#if defined(__x86_64__) && !defined(__clang__)

#include "base/vector.h"

typedef double Lanes4 __attribute__((vector_size(4 * sizeof(double))));
typedef double Lanes8 __attribute__((vector_size(8 * sizeof(double))));

#define TARGET4 __attribute__((target("avx2,fma")))
#define TARGET8 __attribute__((target("avx512f")))
#define SLEEF4(function) Sleef_##function##d4_u10avx2
#define SLEEF8(function) Sleef_##function##d8_u10avx512f

/* The next register's entries, of which `count` exist; or one number in all its lanes. */
G_ALWAYS_INLINE static inline void load(size_t width, size_t count, gboolean varies,
                                        const double *from, double *lanes)
{
    if (varies && count == width) {
        memcpy(lanes, from, width * sizeof(double));
        return;
    }
    for (size_t k = 0; k < width; k++)
        lanes[k] = from[varies && k < count ? k : 0];
}

/* SLEEF's pow and log1p overflow a little too soon. */
static void recheck_infinities(IpsaOp op, size_t count, const double *a, size_t a_stride,
                               const double *b, size_t b_stride, double *out)
{
    if (G_LIKELY(ipsa_all_finite(count, out)))
        return;
    for (size_t i = 0; i < count; i++)
        if (isinf(out[i]))
            out[i] = ipsa_op_apply(op, a[a_stride * i], b[b_stride * i]);
}

/* The last entries go through the same function as the others, so that they round alike. */
#define KERNEL(name, op, width, a_varies, b_varies, value)                                         \
    TARGET##width G_ALWAYS_INLINE static inline void name##width##_part(                           \
        size_t first, size_t count, const double *a, const double *b, double *out)                 \
    {                                                                                              \
        Lanes##width u;                                                                            \
        Lanes##width v;                                                                            \
        load(width, count, a_varies, (a_varies) ? a + first : a, (double *)&u);                    \
        load(width, count, b_varies, (b_varies) ? b + first : b, (double *)&v);                    \
        const Lanes##width result = (value);                                                       \
        memcpy(out + first, &result, count * sizeof(double));                                      \
    }                                                                                              \
    TARGET##width static void name##width(size_t count, const double *a, const double *b,          \
                                          double *out)                                             \
    {                                                                                              \
        size_t done = 0;                                                                           \
        for (; done + (width) <= count; done += (width))                                           \
            name##width##_part(done, width, a, b, out);                                            \
        if (done < count)                                                                          \
            name##width##_part(done, count - done, a, b, out);                                     \
        recheck_infinities(IPSA_OP_##op, count, a, a_varies, b, b_varies, out);                    \
    }

/* sleef.h declares only the functions for the processor that the whole file is compiled for. */
#define UNARY_IN(function, op, width)                                                              \
    TARGET##width Lanes##width SLEEF##width(function)(Lanes##width);                               \
    KERNEL(each_##function, op, width, TRUE, FALSE, SLEEF##width(function)(u))
#define UNARY(function, op) UNARY_IN(function, op, 4) UNARY_IN(function, op, 8)

#define POWERS_IN(width)                                                                           \
    TARGET##width Lanes##width SLEEF##width(pow)(Lanes##width, Lanes##width);                      \
    KERNEL(power_both, POWER, width, TRUE, TRUE, SLEEF##width(pow)(u, v))                          \
    KERNEL(power_first, POWER, width, TRUE, FALSE, SLEEF##width(pow)(u, v))                        \
    KERNEL(power_second, POWER, width, FALSE, TRUE, SLEEF##width(pow)(u, v))

/* A comparison gives a mask of whole lanes. */
#define WHERE(width, mask, value) (Lanes##width)((mask) & (__typeof__(mask))(value))
#define LOGISTIC_IN(width)                                                                         \
    KERNEL(each_softplus, SOFTPLUS, width, TRUE, FALSE,                                            \
           WHERE(width, u > 0, u) + SLEEF##width(log1p)(SLEEF##width(exp)(                         \
                                        WHERE(width, ~(u > 0), u) - WHERE(width, u > 0, u))))      \
    KERNEL(each_sigmoid, SIGMOID, width, TRUE, FALSE, 1 / (1 + SLEEF##width(exp)(-u)))

UNARY(exp, EXP)
UNARY(expm1, EXPM1)
UNARY(log, LOG)
UNARY(log1p, LOG1P)
UNARY(sin, SIN)
UNARY(cos, COS)
UNARY(atan, ATAN)
UNARY(tanh, TANH)
POWERS_IN(4)
POWERS_IN(8)
LOGISTIC_IN(4)
LOGISTIC_IN(8)

#define KERNELS(width)                                                                             \
    {                                                                                              \
        [IPSA_OP_EXP][IPSA_FIRST_VARIES] = each_exp##width,                                        \
        [IPSA_OP_EXPM1][IPSA_FIRST_VARIES] = each_expm1##width,                                    \
        [IPSA_OP_LOG][IPSA_FIRST_VARIES] = each_log##width,                                        \
        [IPSA_OP_LOG1P][IPSA_FIRST_VARIES] = each_log1p##width,                                    \
        [IPSA_OP_SOFTPLUS][IPSA_FIRST_VARIES] = each_softplus##width,                              \
        [IPSA_OP_SIGMOID][IPSA_FIRST_VARIES] = each_sigmoid##width,                                \
        [IPSA_OP_SIN][IPSA_FIRST_VARIES] = each_sin##width,                                        \
        [IPSA_OP_COS][IPSA_FIRST_VARIES] = each_cos##width,                                        \
        [IPSA_OP_ATAN][IPSA_FIRST_VARIES] = each_atan##width,                                      \
        [IPSA_OP_TANH][IPSA_FIRST_VARIES] = each_tanh##width,                                      \
        [IPSA_OP_POWER] = {power_both##width, power_first##width, power_second##width},            \
    }

IpsaKernel ipsa_elementary_kernel(IpsaOp op, IpsaVariant variant)
{
    static const IpsaKernel of_four[IPSA_OP_NORMAL + 1][IPSA_VARIANTS] = KERNELS(4);
    static const IpsaKernel of_eight[IPSA_OP_NORMAL + 1][IPSA_VARIANTS] = KERNELS(8);
    if (__builtin_cpu_supports("avx512f"))
        return of_eight[op][variant];
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? of_four[op][variant]
                                                                           : NULL;
}

#else

IpsaKernel ipsa_elementary_kernel(G_GNUC_UNUSED IpsaOp op, G_GNUC_UNUSED IpsaVariant variant)
{
    return NULL;
}

#endif
