#include "formula/kernels/scalar.h"

#include <float.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>
#include <string.h>

static double negate(double a)
{
    return -a;
}

static double sign(double a)
{
    return isnan(a) ? a : (a > 0) - (a < 0);
}

static double softplus(double a)
{
    return fmax(a, 0) + log1p(exp(-fabs(a)));
}

static double sigmoid(double a)
{
    return 1 / (1 + exp(-a));
}

static double log_gamma(double a)
{
    int gamma_sign = 1;
    const double value = lgamma_r(a, &gamma_sign);
    return gamma_sign > 0 || isinf(value) ? value : NAN;
}

/* Exact where it is a factorial, which tgamma is not; and infinite at the poles, as in MATLAB. */
static double gamma_function(double a)
{
    if (a != floor(a) || a > GSL_SF_FACT_NMAX || a == 0)
        return tgamma(a);
    return a < 0 ? INFINITY : gsl_sf_fact((unsigned)a - 1);
}

static double spacing(double a)
{
    if (!isfinite(a))
        return NAN;
    return fabs(a) < DBL_MIN ? DBL_TRUE_MIN : ldexp(DBL_EPSILON, ilogb(a));
}

double (*const ipsa_unary_functions[])(double) = {
    [IPSA_OP_NEGATE] = negate,
    [IPSA_OP_SQRT] = sqrt,
    [IPSA_OP_EXP] = exp,
    [IPSA_OP_LOG] = log,
    [IPSA_OP_LOG2] = log2,
    [IPSA_OP_LOG10] = log10,
    [IPSA_OP_SIN] = sin,
    [IPSA_OP_COS] = cos,
    [IPSA_OP_TAN] = tan,
    [IPSA_OP_ATAN] = atan,
    [IPSA_OP_TANH] = tanh,
    [IPSA_OP_SINH] = sinh,
    [IPSA_OP_COSH] = cosh,
    [IPSA_OP_ASIN] = asin,
    [IPSA_OP_ACOS] = acos,
    [IPSA_OP_ASINH] = asinh,
    [IPSA_OP_ACOSH] = acosh,
    [IPSA_OP_ATANH] = atanh,
    [IPSA_OP_ERF] = erf,
    [IPSA_OP_ERFC] = erfc,
    [IPSA_OP_LOG1P] = log1p,
    [IPSA_OP_EXPM1] = expm1,
    [IPSA_OP_SOFTPLUS] = softplus,
    [IPSA_OP_SIGMOID] = sigmoid,
    [IPSA_OP_GAMMA] = gamma_function,
    [IPSA_OP_LOG_GAMMA] = log_gamma,
    [IPSA_OP_ABS] = fabs,
    [IPSA_OP_SIGN] = sign,
    [IPSA_OP_FLOOR] = floor,
    [IPSA_OP_CEIL] = ceil,
    [IPSA_OP_ROUND] = round,
    [IPSA_OP_FIX] = trunc,
    [IPSA_OP_SPACING] = spacing,
};

/* As in MATLAB: the sign of a, and rem(0.3, 0.1) = 0 in spite of rounding. */
static double remainder_of(double a, double b)
{
    const double quotient = a / b;
    if (b != floor(b) && fabs(quotient - round(quotient)) < DBL_EPSILON * fabs(quotient))
        return 0;
    return fmod(a, b);
}

/* The sign of b, and mod(a, 0) = a. */
static double modulo(double a, double b)
{
    if (b == 0)
        return a;
    const double rest = remainder_of(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

static double real_root(double a, double degree)
{
    if (a < 0)
        return fabs(fmod(degree, 2)) == 1 ? -real_root(-a, degree) : NAN;
    const double root = pow(a, 1 / degree);
    /* 1/degree is rounded, so that the root of 1000 would just miss 10. */
    return pow(round(root), degree) == a ? round(root) : root;
}

static double polygamma(double a, double order)
{
    /* Beyond these, GSL reports an overflow or an underflow through its error handler. */
    const double least = 1e-50;
    const double greatest = 1e50;
    return a > least && a < greatest ? gsl_sf_psi_n((int)order, a) : NAN;
}

/* A generator seeded anew for each step, so that any step can be replayed by itself. */
static double noise(double step, double stream, gboolean normal)
{
    guint64 bits[2];
    memcpy(bits, (double[]){step, stream}, sizeof bits);
    guint64 seed = bits[0] ^ (bits[1] * 0x9E3779B97F4A7C15U);
    for (int round = 0; round < 3; round++)
        seed = (seed ^ (seed >> 32)) * 0xD6E8FEB86659FD93U;
    unsigned long state[4];
    g_assert(gsl_rng_taus2->size <= sizeof state);
    const gsl_rng generator = {gsl_rng_taus2, state};
    gsl_rng_set(&generator, seed >> 32);
    return normal ? gsl_ran_gaussian_ziggurat(&generator, 1) : gsl_rng_uniform_pos(&generator);
}

double ipsa_op_apply(IpsaOp op, double a, double b)
{
    switch (op) {
    case IPSA_OP_ADD:
        return a + b;
    case IPSA_OP_SUBTRACT:
        return a - b;
    case IPSA_OP_MULTIPLY:
        return a * b;
    case IPSA_OP_DIVIDE:
        return a / b;
    case IPSA_OP_POWER:
        return ipsa_power(a, b);
    case IPSA_OP_MIN:
        return fmin(a, b);
    case IPSA_OP_MAX:
        return fmax(a, b);
    case IPSA_OP_MOD:
        return modulo(a, b);
    case IPSA_OP_REM:
        return remainder_of(a, b);
    case IPSA_OP_ATAN2:
        return atan2(a, b);
    case IPSA_OP_HYPOT:
        return hypot(a, b);
    case IPSA_OP_ROOT:
        return real_root(a, b);
    case IPSA_OP_POLYGAMMA:
        return polygamma(a, b);
    case IPSA_OP_WEIGH:
        return ipsa_weigh(a, b);
    case IPSA_OP_IF_FINITE:
        return isfinite(b) ? a : NAN;
    case IPSA_OP_AT_LEAST:
        return a >= b;
    case IPSA_OP_GREATER:
        return a > b;
    case IPSA_OP_EQUAL:
        return a == b;
    case IPSA_OP_UNEQUAL:
        return a != b;
    case IPSA_OP_UNIFORM:
    case IPSA_OP_NORMAL:
        return noise(a, b, op == IPSA_OP_NORMAL);
    default:
        return ipsa_unary_functions[op](a);
    }
}
