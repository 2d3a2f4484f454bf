/* Functions of an expansion, by Taylor's theorem with Lagrange's remainder. */
#include "formula/growth/series.h"

/* The order of the remainder. */
enum { ORDER = IPSA_SERIES_TERMS - 1 };

/* exp(−√n) and its like have no scale; they are bounded by this power of n instead. */
static const double steep_power = 8;

static const IpsaSeries unknown = {.unknown = TRUE};

static IpsaSeries number(double value)
{
    return ipsa_series_constant(ipsa_point(value));
}

static IpsaSeries times(const IpsaTail *tail, double factor, IpsaSeries a)
{
    return ipsa_series_add(tail, number(0), factor, a);
}

static IpsaInterval of(IpsaOp op, IpsaInterval a)
{
    return ipsa_coefficient_apply(op, a, ipsa_point(0));
}

static IpsaInterval scaled(double factor, IpsaInterval a)
{
    return ipsa_coefficient_apply(IPSA_OP_MULTIPLY, ipsa_point(factor), a);
}

static IpsaScale scale_of(size_t factor)
{
    IpsaScale scale = {{0}};
    scale.powers[factor] = 1;
    return scale;
}

/* Σ derivatives[k]·uᵏ/k!, where the last derivative is taken anywhere between 0 and u. */
static IpsaSeries taylor(const IpsaTail *tail, const IpsaInterval derivatives[ORDER + 1],
                         IpsaSeries u)
{
    if (ipsa_series_number(&u) == 0)
        return ipsa_series_constant(derivatives[0]);
    IpsaSeries sum = ipsa_series_constant(ipsa_coefficient_roughen(derivatives[ORDER]));
    for (size_t k = ORDER; k-- > 0;)
        sum = ipsa_series_add(tail, ipsa_series_constant(derivatives[k]), 1 / (double)(k + 1),
                              ipsa_series_multiply(tail, u, sum));
    return sum;
}

/* a = lead·(1 + u), where `around` holds 1 + u and 1, and is positive. */
typedef struct {
    IpsaTerm lead;
    IpsaSeries u;
    IpsaInterval around;
} Factored;

static Factored factor_out(const IpsaTail *tail, const IpsaSeries *a)
{
    if (a->count > 1 && !a->unknown && ipsa_interval_avoids_zero(a->terms[0].coefficient)) {
        const IpsaTerm lead = a->terms[0];
        IpsaSeries rest = {0};
        for (size_t i = 1; i < a->count; i++)
            ipsa_series_add_term(tail, &rest, a->terms[i]);
        const IpsaTerm inverse = {
            ipsa_coefficient_apply(IPSA_OP_DIVIDE, ipsa_point(1), lead.coefficient),
            ipsa_scale_raise(lead.scale, -1)};
        const IpsaSeries u = ipsa_series_multiply(tail, ipsa_series_of(inverse), rest);
        const IpsaInterval range = ipsa_series_range(tail, &u);
        if (range.low > -0.99 && isfinite(range.high))
            return (Factored){lead, u, {1 + fmin(range.low, 0), 1 + fmax(range.high, 0)}};
    }
    return (Factored){ipsa_series_collapse(tail, a), number(0), {1, 1}};
}

IpsaSeries ipsa_series_power(const IpsaTail *tail, IpsaSeries a, double power)
{
    if (power == 1 || a.unknown)
        return a;
    if (a.count == 0)
        return power < 0 ? unknown : number(power == 0);
    const Factored parts = factor_out(tail, &a);
    IpsaInterval derivatives[ORDER + 1];
    double falling = 1;
    for (size_t k = 0; k <= ORDER; k++) {
        derivatives[k] = ipsa_point(falling);
        falling *= power - (double)k;
    }
    derivatives[ORDER] =
        scaled(derivatives[ORDER].low,
               ipsa_interval_apply(IPSA_OP_POWER, parts.around, ipsa_point(power - ORDER)));
    const IpsaTerm lead = {
        ipsa_coefficient_apply(IPSA_OP_POWER, parts.lead.coefficient, ipsa_point(power)),
        ipsa_scale_raise(parts.lead.scale, power)};
    return ipsa_series_multiply(tail, ipsa_series_of(lead), taylor(tail, derivatives, parts.u));
}

static IpsaSeries logarithm(const IpsaTail *tail, IpsaSeries a)
{
    const Factored parts = factor_out(tail, &a);
    if (parts.lead.scale.powers[IPSA_OF_LOG_LOG] != 0)
        return unknown;
    IpsaInterval derivatives[ORDER + 1] = {of(IPSA_OP_LOG, parts.lead.coefficient), {1, 1}};
    for (size_t k = 2; k <= ORDER; k++)
        derivatives[k] = scaled(1 - (double)k, derivatives[k - 1]);
    derivatives[ORDER] =
        scaled(derivatives[ORDER].low,
               ipsa_interval_apply(IPSA_OP_POWER, parts.around, ipsa_point(-ORDER)));
    IpsaSeries result = taylor(tail, derivatives, parts.u);
    for (size_t k = 0; k < IPSA_OF_LOG_LOG; k++)
        ipsa_series_add_term(tail, &result,
                             (IpsaTerm){ipsa_point(parts.lead.scale.powers[k]), scale_of(k + 1)});
    return result;
}

/* The terms that grow, stay and fade. */
typedef struct {
    IpsaSeries growing;
    IpsaInterval constant;
    IpsaSeries fading;
} Split;

static Split split(const IpsaTail *tail, const IpsaSeries *a)
{
    Split parts = {.fading.unknown = a->unknown};
    for (size_t i = 0; i < a->count; i++) {
        const int trend = ipsa_scale_trend(&a->terms[i].scale);
        if (trend == 0)
            parts.constant = a->terms[i].coefficient;
        else
            ipsa_series_add_term(tail, trend > 0 ? &parts.growing : &parts.fading, a->terms[i]);
    }
    return parts;
}

static IpsaSeries steep_exponential(const IpsaTail *tail, IpsaSeries a)
{
    const double power = a.terms[0].coefficient.high < 0 ? -steep_power : steep_power;
    ipsa_series_add_term(tail, &a, (IpsaTerm){ipsa_point(-power), scale_of(IPSA_OF_LOG)});
    return ipsa_series_of((IpsaTerm){of(IPSA_OP_EXP, ipsa_series_range(tail, &a)),
                                     ipsa_scale_raise(scale_of(IPSA_OF_N), power)});
}

static IpsaSeries exponential(const IpsaTail *tail, IpsaSeries a)
{
    const Split parts = split(tail, &a);
    IpsaTerm lead = {.coefficient = of(IPSA_OP_EXP, parts.constant)};
    for (size_t i = 0; i < parts.growing.count; i++) {
        const IpsaTerm *term = &parts.growing.terms[i];
        size_t k = IPSA_OF_N;
        for (; k < IPSA_SCALE_SIZE; k++) {
            const IpsaScale scale = scale_of(k);
            if (ipsa_scale_compare(&term->scale, &scale) == 0)
                break;
        }
        if (k == IPSA_SCALE_SIZE || !ipsa_interval_is_point(term->coefficient))
            return steep_exponential(tail, a);
        lead.scale.powers[k - 1] = term->coefficient.low;
    }
    IpsaInterval derivatives[ORDER + 1];
    for (size_t k = 0; k < ORDER; k++)
        derivatives[k] = ipsa_point(1);
    derivatives[ORDER] = of(IPSA_OP_EXP, ipsa_series_range(tail, &parts.fading));
    return ipsa_series_multiply(tail, ipsa_series_of(lead),
                                taylor(tail, derivatives, parts.fading));
}

/* `a` less a multiple of `modulus`: where c·period is one, c·nᵏ becomes c·residueᵏ. */
static IpsaSeries reduce(const IpsaTail *tail, const IpsaSeries *a, double modulus)
{
    IpsaSeries reduced = {.unknown = a->unknown};
    for (size_t i = 0; i < a->count; i++) {
        IpsaTerm term = a->terms[i];
        const double power = round(term.scale.powers[IPSA_OF_N]);
        const IpsaScale monomial = ipsa_scale_raise(scale_of(IPSA_OF_N), power);
        if (tail->period > 0 && power >= 1 && power <= 3 &&
            ipsa_scale_compare(&term.scale, &monomial) == 0 &&
            ipsa_interval_is_point(term.coefficient) &&
            ipsa_is_whole(term.coefficient.low * tail->period / modulus))
            term = (IpsaTerm){.coefficient = scaled(pow(tail->residue, power), term.coefficient)};
        ipsa_series_add_term(tail, &reduced, term);
    }
    return reduced;
}

/* sin π is 0, though not in floating point. */
static IpsaInterval wave_at(IpsaOp op, IpsaInterval angle)
{
    const double turns = angle.low / G_PI + (op == IPSA_OP_COS ? 0.5 : 0);
    return ipsa_interval_is_point(angle) && ipsa_is_whole(turns) ? ipsa_point(0) : of(op, angle);
}

static IpsaSeries wave(const IpsaTail *tail, IpsaOp op, IpsaSeries a)
{
    const IpsaSeries angle = reduce(tail, &a, 2 * G_PI);
    Split parts = split(tail, &angle);
    const double harmonic = ipsa_term_slope(&parts.growing.terms[0]) / tail->frequency;
    if (parts.growing.count == 1 && ipsa_is_whole(harmonic))
        parts.constant =
            ipsa_interval_apply(IPSA_OP_ADD, parts.constant, scaled(round(harmonic), tail->phase));
    else if (parts.growing.count > 0)
        return ipsa_series_constant((IpsaInterval){-1, 1});
    const IpsaInterval sine = wave_at(IPSA_OP_SIN, parts.constant);
    const IpsaInterval cosine = wave_at(IPSA_OP_COS, parts.constant);
    const IpsaInterval cycle[] = {sine, cosine, scaled(-1, sine), scaled(-1, cosine)};
    IpsaInterval derivatives[ORDER + 1] = {[ORDER] = {-1, 1}};
    for (size_t k = 0; k < ORDER; k++)
        derivatives[k] = cycle[(k + (op == IPSA_OP_COS)) % G_N_ELEMENTS(cycle)];
    return taylor(tail, derivatives, parts.fading);
}

static IpsaSeries arctangent(const IpsaTail *tail, IpsaSeries a)
{
    const Split parts = split(tail, &a);
    const IpsaInterval sign = ipsa_series_sign(tail, &a);
    if (parts.growing.count > 0 && !ipsa_interval_avoids_zero(sign))
        return ipsa_series_constant((IpsaInterval){-G_PI / 2, G_PI / 2});
    if (parts.growing.count > 0)
        return ipsa_series_add(tail, number(sign.low * G_PI / 2), -1,
                               arctangent(tail, ipsa_series_power(tail, a, -1)));
    /* The mean value theorem. */
    const IpsaInterval between =
        ipsa_interval_apply(IPSA_OP_ADD, parts.constant, ipsa_series_range(tail, &parts.fading));
    const IpsaInterval sizes = of(IPSA_OP_ABS, between);
    const IpsaInterval slope = {1 / (1 + sizes.high * sizes.high), 1 / (1 + sizes.low * sizes.low)};
    return ipsa_series_add(
        tail, ipsa_series_constant(of(IPSA_OP_ATAN, parts.constant)), 1,
        ipsa_series_multiply(tail, ipsa_series_constant(ipsa_coefficient_roughen(slope)),
                             parts.fading));
}

static IpsaSeries modulo(const IpsaTail *tail, IpsaSeries a, double modulus)
{
    if (!(modulus > 0))
        return unknown;
    const IpsaSeries rest = reduce(tail, &a, modulus);
    const double value = ipsa_series_number(&rest);
    if (!isnan(value))
        return number(ipsa_is_whole(value / modulus) ? 0
                                                     : ipsa_op_apply(IPSA_OP_MOD, value, modulus));
    const IpsaInterval range = ipsa_series_range(tail, &rest);
    const double cell = floor(range.low / modulus);
    if (cell == floor(range.high / modulus))
        return ipsa_series_add(tail, rest, -cell, number(modulus));
    return ipsa_series_constant((IpsaInterval){0, modulus});
}

static IpsaSeries round_down(const IpsaTail *tail, IpsaSeries a)
{
    const IpsaInterval values = of(IPSA_OP_FLOOR, ipsa_series_range(tail, &a));
    if (ipsa_interval_is_point(values))
        return ipsa_series_constant(values);
    return ipsa_series_add(tail, a, -1, modulo(tail, a, 1));
}

static IpsaSeries raise_series(const IpsaTail *tail, IpsaSeries base, IpsaSeries exponent)
{
    const double power = ipsa_series_number(&exponent);
    if (!isnan(power))
        return ipsa_series_power(tail, base, power);
    double sign = 1;
    if (ipsa_series_sign(tail, &base).high < 0) {
        const IpsaSeries parity = modulo(tail, exponent, 2);
        const double rest = ipsa_series_number(&parity);
        if (!ipsa_is_whole(rest))
            return unknown;
        sign = rest < 0.5 ? 1 : -1;
        base = times(tail, -1, base);
    }
    return times(tail, sign,
                 exponential(tail, ipsa_series_multiply(tail, exponent, logarithm(tail, base))));
}

/* The two as single terms of the greater of their scales. */
static IpsaSeries undecided_extreme(const IpsaTail *tail, IpsaOp op, IpsaSeries a, IpsaSeries b)
{
    IpsaTerm terms[] = {ipsa_series_collapse(tail, &a), ipsa_series_collapse(tail, &b)};
    const int order = ipsa_scale_compare(&terms[0].scale, &terms[1].scale);
    const size_t greater = order < 0;
    const IpsaTerm unit = {ipsa_point(1), ipsa_scale_raise(terms[greater].scale, -1)};
    const IpsaSeries relative =
        ipsa_series_multiply(tail, ipsa_series_of(unit), ipsa_series_of(terms[1 - greater]));
    terms[greater].coefficient =
        ipsa_interval_apply(op, terms[greater].coefficient, ipsa_series_range(tail, &relative));
    return ipsa_series_of(terms[greater]);
}

static IpsaSeries choose(const IpsaTail *tail, IpsaOp op, IpsaSeries a, IpsaSeries b)
{
    const IpsaSeries gap = ipsa_series_add(tail, a, -1, b);
    const IpsaInterval sign = ipsa_series_sign(tail, &gap);
    if (ipsa_op_compares(op))
        return ipsa_series_constant(ipsa_interval_apply(op, sign, ipsa_point(0)));
    if (sign.low >= 0 || sign.high <= 0)
        return (sign.low >= 0) == (op == IPSA_OP_MAX) ? a : b;
    return undecided_extreme(tail, op, a, b);
}

static IpsaSeries absolute(const IpsaTail *tail, IpsaSeries a)
{
    const IpsaInterval sign = ipsa_series_sign(tail, &a);
    if (sign.low >= 0 || sign.high <= 0)
        return times(tail, sign.low >= 0 ? 1 : -1, a);
    const IpsaTerm whole = ipsa_series_collapse(tail, &a);
    return ipsa_series_of((IpsaTerm){of(IPSA_OP_ABS, whole.coefficient), whole.scale});
}

static IpsaSeries divide(const IpsaTail *tail, IpsaSeries a, IpsaSeries b)
{
    return ipsa_series_multiply(tail, a, ipsa_series_power(tail, b, -1));
}

/* The functions that follow from those above. Of others, only bounds are known. */
static IpsaSeries apply_by_identity(const IpsaTail *tail, IpsaOp op, IpsaSeries a)
{
    if (op == IPSA_OP_LOG1P)
        return logarithm(tail, ipsa_series_add(tail, a, 1, number(1)));
    if (op == IPSA_OP_EXPM1)
        return ipsa_series_add(tail, exponential(tail, a), -1, number(1));
    if (op == IPSA_OP_SOFTPLUS || op == IPSA_OP_SIGMOID) {
        const IpsaSeries rise = exponential(tail, a);
        const IpsaSeries sum = ipsa_series_add(tail, rise, 1, number(1));
        return op == IPSA_OP_SOFTPLUS ? logarithm(tail, sum) : divide(tail, rise, sum);
    }
    if (op == IPSA_OP_SINH || op == IPSA_OP_COSH)
        return times(tail, 0.5,
                     ipsa_series_add(tail, exponential(tail, a), op == IPSA_OP_SINH ? -1 : 1,
                                     exponential(tail, times(tail, -1, a))));
    if ((op == IPSA_OP_ROUND || op == IPSA_OP_FIX) && ipsa_series_sign(tail, &a).low >= 0)
        return round_down(tail, ipsa_series_add(tail, a, 1, number(op == IPSA_OP_ROUND ? 0.5 : 0)));
    const IpsaInterval bounds = of(op, ipsa_series_range(tail, &a));
    return ipsa_interval_is_bounded(bounds) ? ipsa_series_constant(bounds) : unknown;
}

static IpsaSeries apply_unary(const IpsaTail *tail, IpsaOp op, IpsaSeries a)
{
    switch (op) {
    case IPSA_OP_NEGATE:
        return times(tail, -1, a);
    case IPSA_OP_SQRT:
        return ipsa_series_power(tail, a, 0.5);
    case IPSA_OP_EXP:
        return exponential(tail, a);
    case IPSA_OP_LOG:
        return logarithm(tail, a);
    case IPSA_OP_LOG2:
    case IPSA_OP_LOG10:
        return times(tail, op == IPSA_OP_LOG2 ? M_LOG2E : M_LOG10E, logarithm(tail, a));
    case IPSA_OP_SIN:
    case IPSA_OP_COS:
        return wave(tail, op, a);
    case IPSA_OP_TAN:
        return divide(tail, wave(tail, IPSA_OP_SIN, a), wave(tail, IPSA_OP_COS, a));
    case IPSA_OP_ATAN:
        return arctangent(tail, a);
    case IPSA_OP_TANH: {
        if (!isnan(ipsa_series_number(&a)))
            return number(tanh(ipsa_series_number(&a)));
        const IpsaSeries rise = exponential(tail, times(tail, 2, a));
        return ipsa_series_add(tail, number(1), -1,
                               divide(tail, number(2), ipsa_series_add(tail, rise, 1, number(1))));
    }
    case IPSA_OP_ABS:
        return absolute(tail, a);
    case IPSA_OP_SIGN:
        return ipsa_series_constant(ipsa_series_sign(tail, &a));
    case IPSA_OP_FLOOR:
        return round_down(tail, a);
    case IPSA_OP_CEIL:
        return times(tail, -1, round_down(tail, times(tail, -1, a)));
    default:
        return apply_by_identity(tail, op, a);
    }
}

IpsaSeries ipsa_series_apply(const IpsaTail *tail, IpsaOp op, IpsaSeries a, IpsaSeries b)
{
    if (op == IPSA_OP_WEIGH && (ipsa_series_number(&a) == 0 || ipsa_series_number(&b) == 0))
        return number(0);
    if (a.unknown || b.unknown)
        return unknown;
    switch (op) {
    case IPSA_OP_ADD:
    case IPSA_OP_SUBTRACT:
        return ipsa_series_add(tail, a, op == IPSA_OP_ADD ? 1 : -1, b);
    case IPSA_OP_MULTIPLY:
    case IPSA_OP_WEIGH:
        return ipsa_series_multiply(tail, a, b);
    case IPSA_OP_DIVIDE:
        return divide(tail, a, b);
    case IPSA_OP_POWER:
        return raise_series(tail, a, b);
    case IPSA_OP_MIN:
    case IPSA_OP_MAX:
    case IPSA_OP_AT_LEAST:
    case IPSA_OP_GREATER:
    case IPSA_OP_EQUAL:
    case IPSA_OP_UNEQUAL:
        return choose(tail, op, a, b);
    case IPSA_OP_MOD:
        return modulo(tail, a, ipsa_series_number(&b));
    case IPSA_OP_REM:
        return ipsa_series_sign(tail, &a).low >= 0 ? modulo(tail, a, ipsa_series_number(&b))
                                                   : unknown;
    case IPSA_OP_HYPOT:
        return ipsa_series_power(tail,
                                 ipsa_series_add(tail, ipsa_series_multiply(tail, a, a), 1,
                                                 ipsa_series_multiply(tail, b, b)),
                                 0.5);
    case IPSA_OP_ROOT:
        return ipsa_series_sign(tail, &a).low > 0
                   ? raise_series(tail, a, divide(tail, number(1), b))
                   : unknown;
    case IPSA_OP_UNIFORM:
    case IPSA_OP_NORMAL:
        return ipsa_series_constant(ipsa_interval_apply(op, ipsa_point(0), ipsa_point(0)));
    default:
        return op < IPSA_OP_ADD ? apply_unary(tail, op, a) : unknown;
    }
}
