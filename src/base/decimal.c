#include "base/decimal.h"

#include <float.h>
#include <math.h>

enum {
    LIMB_BITS = 32,
    FIVES_IN_A_LIMB = 13,
    MOST_LIMBS = 30, /* 2⁵³ · 5³⁴¹, for the least double, and two limbs of zeros */
};

/* A whole number, from its lowest limb up. */
typedef struct {
    size_t count;
    guint32 limbs[MOST_LIMBS];
} Natural;

static guint64 power_of_ten(int power)
{
    static const double powers[] = {1,   1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                    1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    return (guint64)powers[power];
}

static void multiply(Natural *number, guint64 factor)
{
    guint64 carry = 0;
    for (size_t i = 0; i < number->count; i++) {
        carry += number->limbs[i] * factor;
        number->limbs[i] = (guint32)carry;
        carry >>= LIMB_BITS;
    }
    if (carry > 0)
        number->limbs[number->count++] = (guint32)carry;
}

/* ⌊number / 2^shift⌋, which must fit. Sets `inexact` if that leaves a remainder. */
static guint64 shifted_down(const Natural *number, unsigned shift, gboolean *inexact)
{
    const guint32 *limbs = number->limbs + shift / LIMB_BITS;
    const unsigned bits = shift % LIMB_BITS;
    *inexact = (limbs[0] & ((1U << bits) - 1)) != 0;
    for (const guint32 *limb = number->limbs; limb < limbs; limb++)
        *inexact |= *limb != 0;
    const guint64 high = (guint64)limbs[2] << LIMB_BITS | limbs[1];
    return high << (LIMB_BITS - bits) | limbs[0] >> bits;
}

/* ⌊2 · whole · 2^twos · 10^tens⌋, exactly. */
static guint64 count_halves(guint64 whole, int twos, int tens, gboolean *inexact)
{
    Natural number = {2, {(guint32)whole, (guint32)(whole >> LIMB_BITS)}};
    for (int left = tens; left > 0; left -= FIVES_IN_A_LIMB) {
        const int fives = MIN(left, FIVES_IN_A_LIMB);
        multiply(&number, power_of_ten(fives) >> fives);
    }
    const int shift = -(twos + tens + 1);
    return shifted_down(&number, (unsigned)MAX(shift, 0), inexact) << MAX(-shift, 0);
}

gboolean ipsa_decimal_round(double value, int digits, IpsaDecimal *decimal)
{
    const guint64 least = power_of_ten(digits - 1);
    if (!(value > 0 && value < (double)least))
        return FALSE;
    int twos = 0;
    const guint64 whole = (guint64)(frexp(value, &twos) * 0x1p53);
    /* That of 2^(twos − 1), and so the true one or one less. */
    int exponent = (int)floor((twos - 1) * G_LOG_2_BASE_10);
    gboolean inexact = FALSE;
    guint64 halves = count_halves(whole, twos - DBL_MANT_DIG, digits - 1 - exponent, &inexact);
    if (halves >= 20 * least) {
        inexact |= halves % 10 != 0;
        halves /= 10;
        exponent++;
    }
    const guint64 rounded = halves / 2 + (halves % 2 == 1 && (inexact || halves % 4 == 3));
    *decimal = rounded < 10 * least ? (IpsaDecimal){rounded, exponent}
                                    : (IpsaDecimal){least, exponent + 1};
    return TRUE;
}
