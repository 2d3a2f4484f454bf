#include "formula/kernels/accumulator.h"

/* A comparison gives a mask of whole lanes. */
#define CHOOSE(condition, yes, no)                                                                 \
    (Lanes)(((Mask)(condition) & (Mask)(yes)) | (~(Mask)(condition) & (Mask)(no)))

#define CASE(update, shape, term, value)                                                           \
    case IPSA_UPDATE_##update *IPSA_TERM_SHAPES + IPSA_TERM_##shape:                               \
        _Pragma("GCC unroll 16") for (size_t k = 0; k < REGISTERS; k++)                            \
        {                                                                                          \
            G_GNUC_UNUSED const Lanes r = results[k];                                              \
            const Lanes t = (term);                                                                \
            results[k] = (value);                                                                  \
        }                                                                                          \
        break;

#define ENTRIES(vector) ((const Lanes *)(step->vector + first))[k]

/* Subtracting zeros spreads a number over the lanes, and keeps the sign of a 0. */
#define CASES(update, value)                                                                       \
    CASE(update, VECTOR, ENTRIES(a), value)                                                        \
    CASE(update, NUMBER, *step->a - (Lanes){0}, value)                                             \
    CASE(update, PRODUCT, ENTRIES(a) * ENTRIES(b), value)                                          \
    CASE(update, SCALED, *step->a *ENTRIES(b), value)

/* The running result takes half of the registers, so that choosing a step costs little beside
 * taking it. The last group of entries overlaps the one before it, and so is as long. */
#define ACCUMULATOR(target, name, width, registers)                                                \
    target static void name(size_t steps, const IpsaAccumulation *series, size_t count,            \
                            double *out)                                                           \
    {                                                                                              \
        typedef double Lanes                                                                       \
            __attribute__((vector_size((width) * sizeof(double)), aligned(8), may_alias));         \
        typedef gint64 Mask __attribute__((vector_size(sizeof(Lanes))));                           \
        enum { REGISTERS = (registers) };                                                          \
        const size_t group = (size_t)REGISTERS * (width);                                          \
        Lanes results[REGISTERS] = {0};                                                            \
        for (size_t done = 0; done < count; done += group) {                                       \
            const size_t first = MIN(done, count - group);                                         \
            for (const IpsaAccumulation *step = series; step < series + steps; step++) {           \
                switch (step->update * IPSA_TERM_SHAPES + step->shape) {                           \
                    CASES(LOAD, t)                                                                 \
                    CASES(ADD, r + t)                                                              \
                    CASES(SUBTRACT, r - t)                                                         \
                    CASES(SUBTRACT_FROM, t - r)                                                    \
                    CASES(MULTIPLY, (r) * (t))                                                     \
                    CASES(DIVIDE, r / t)                                                           \
                    CASES(DIVIDE_INTO, t / r)                                                      \
                    CASES(MIN, CHOOSE((r < t) | (t != t), r, t))                                   \
                    CASES(MAX, CHOOSE((r > t) | (t != t), r, t))                                   \
                    CASES(IF_FINITE, r - (t - t))                                                  \
                default:                                                                           \
                    __builtin_unreachable();                                                       \
                }                                                                                  \
            }                                                                                      \
            _Pragma("GCC unroll 16") for (size_t k = 0; k < REGISTERS; k++)                        \
            {                                                                                      \
                ((Lanes *)(out + first))[k] = results[k];                                          \
            }                                                                                      \
        }                                                                                          \
    }

ACCUMULATOR(, accumulate_pairs, 2, 8)

#ifdef __x86_64__
enum { GROUP_OF_FOURS = 4 * 8, GROUP_OF_EIGHTS = 8 * 16 };

ACCUMULATOR(__attribute__((target("avx2"))), accumulate_fours, 4, GROUP_OF_FOURS / 4)
ACCUMULATOR(__attribute__((target("avx512f"))), accumulate_eights, 8, GROUP_OF_EIGHTS / 8)
#endif

void ipsa_accumulate(size_t steps, const IpsaAccumulation *series, size_t count, double *out)
{
#ifdef __x86_64__
    if (count >= GROUP_OF_EIGHTS && __builtin_cpu_supports("avx512f")) {
        accumulate_eights(steps, series, count, out);
        return;
    }
    if (count >= GROUP_OF_FOURS && __builtin_cpu_supports("avx2")) {
        accumulate_fours(steps, series, count, out);
        return;
    }
#endif
    accumulate_pairs(steps, series, count, out);
}
