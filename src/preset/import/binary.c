#include "preset/import/binary.h"

#include <math.h>

/* Both kinds of long double have a sign and an exponent of 15 bits. */
enum { LONG_BIAS = 16383, LONG_SPECIAL = 0x7fff };

/* Bytes read as the wrong kind seldom give an exponent this near to 0. */
enum { ORDINARY_EXPONENT = 500, CONVINCING_COUNT = 3 };

#define LEADING_BIT (G_GUINT64_CONSTANT(1) << 63)

guint64 ipsa_binary_unsigned(const guint8 *bytes, size_t size, gboolean big_endian)
{
    guint64 value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    return value;
}

static double from_half(guint64 bits)
{
    const int exponent = (int)(bits >> 10 & 0x1f);
    const double fraction = (double)(bits & 0x3ff);
    double size = exponent ? ldexp(fraction + 1024, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 0x1f)
        size = fraction == 0 ? INFINITY : NAN;
    return bits >> 15 ? -size : size;
}

typedef struct {
    gboolean negative;
    int exponent;        /* as stored */
    guint64 significand; /* with its leading bit; the last is set if any that are cut off were */
} LongDouble;

/* The `size` bytes from the one at `start`, counted from the least significant. */
static guint64 part(const IpsaBinaryType *type, const guint8 *bytes, size_t start, size_t size)
{
    return ipsa_binary_unsigned(bytes + (type->big_endian ? type->size - start - size : start),
                                size, type->big_endian);
}

static LongDouble split(const IpsaBinaryType *type, IpsaBinaryKind kind, const guint8 *bytes)
{
    const guint64 head = part(type, bytes, kind == IPSA_BINARY_EXTENDED ? 8 : 14, 2);
    LongDouble number = {head >> 15 != 0, (int)(head & LONG_SPECIAL), part(type, bytes, 0, 8)};
    if (kind == IPSA_BINARY_EXTENDED)
        return number;
    const guint64 fraction = part(type, bytes, 6, 8);
    number.significand = (number.exponent ? LEADING_BIT : 0) | fraction >> 1 | (fraction & 1) |
                         (part(type, bytes, 0, 6) != 0);
    return number;
}

static double from_long_double(LongDouble number)
{
    double size = ldexp((double)number.significand, number.exponent - LONG_BIAS - 63);
    if (number.exponent == LONG_SPECIAL)
        size = number.significand == LEADING_BIT ? INFINITY : NAN;
    return number.negative ? -size : size;
}

double ipsa_binary_at(const IpsaBinaryType *type, const guint8 *data, size_t index)
{
    const guint8 *bytes = data + index * type->size;
    if (type->size > sizeof(guint64))
        return from_long_double(split(type, type->kind, bytes));
    const guint64 bits = ipsa_binary_unsigned(bytes, type->size, type->big_endian);
    const guint64 sign = LEADING_BIT >> (8 * (sizeof bits - type->size) & 63);
    if (type->kind == IPSA_BINARY_SIGNED && (bits & sign))
        return -(double)((~bits & (sign - 1)) + 1);
    if (type->kind != IPSA_BINARY_FLOAT)
        return type->kind == IPSA_BINARY_BOOLEAN ? bits != 0 : (double)bits;
    if (type->size == 2)
        return from_half(bits);
    const union {
        guint32 bits;
        float value;
    } narrow = {(guint32)bits};
    const union {
        guint64 bits;
        double value;
    } wide = {bits};
    return type->size == sizeof narrow ? narrow.value : wide.value;
}

/* What the numbers look like, read as one kind. */
typedef struct {
    gboolean possible; /* each is 0, or normal */
    size_t nonzero;
    size_t ordinary; /* of a usual size, infinite or NaN */
} Evidence;

static Evidence weigh(const IpsaBinaryType *type, IpsaBinaryKind kind, const guint8 *data,
                      size_t count)
{
    Evidence evidence = {.possible = TRUE};
    for (size_t i = 0; i < count && evidence.possible; i++) {
        const LongDouble number = split(type, kind, data + i * type->size);
        evidence.possible =
            number.exponent ? number.significand >= LEADING_BIT : !number.significand;
        evidence.nonzero += number.exponent != 0;
        evidence.ordinary += number.exponent == LONG_SPECIAL ||
                             ABS(number.exponent - LONG_BIAS) <= ORDINARY_EXPONENT;
    }
    return evidence;
}

/* x87 leaves its padding as it finds it, so that may hold anything. */
gboolean ipsa_binary_tell_long_double(IpsaBinaryType *type, const guint8 *data, size_t count)
{
    const Evidence x87 = weigh(type, IPSA_BINARY_EXTENDED, data, count);
    const Evidence ieee = weigh(type, IPSA_BINARY_FLOAT, data, count);
    const gboolean like_ieee = ieee.possible && ieee.ordinary > 0;
    const gboolean like_x87 = x87.possible && (x87.ordinary > 0 || !like_ieee);
    if (like_x87 && like_ieee && x87.ordinary < CONVINCING_COUNT)
        return FALSE;
    type->kind = like_x87 ? IPSA_BINARY_EXTENDED : IPSA_BINARY_FLOAT;
    return like_x87 || like_ieee;
}
