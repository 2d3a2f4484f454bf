#include "base/number.h"

#include <math.h>
#include <string.h>

#include "base/decimal.h"

enum { LEAST_PLAIN_EXPONENT = -4 }; /* as in %g */

/* Returns the end. */
static char *write_whole(guint64 whole, int digits, char *text)
{
    for (int i = digits; i-- > 0; whole /= 10)
        text[i] = (char)('0' + whole % 10);
    return text + digits;
}

/* Into zeroed text. The exponent is less than `digits`. */
static void write_decimal(IpsaDecimal decimal, int digits, char *text)
{
    const gboolean plain = decimal.exponent >= LEAST_PLAIN_EXPONENT;
    const int zeros = plain ? MAX(-decimal.exponent, 0) : 0;
    const size_t before_point = plain ? (size_t)MAX(decimal.exponent, 0) + 1 : 1;
    char *end = write_whole(decimal.significand, zeros + digits, text + 1);
    memmove(text, text + 1, before_point);
    text[before_point] = '.';
    while (end[-1] == '0')
        *--end = '\0';
    if (end[-1] == '.')
        *--end = '\0';
    if (!plain) {
        const int power = -decimal.exponent;
        write_whole((guint64)power, 1 + (power >= 10) + (power >= 100), g_stpcpy(end, "e-"));
    }
}

static IpsaNumberText print_number(double value, int digits)
{
    IpsaNumberText number;
    const char format[] = {'%', '.', (char)('0' + digits / 10), (char)('0' + digits % 10), 'g', 0};
    g_ascii_formatd(number.text, sizeof number.text, format, isnan(value) ? NAN : value);

    char *exponent = strchr(number.text, 'e');
    if (exponent) {
        const char *power = exponent + 2 + (exponent[2] == '0');
        memmove(exponent + 1 + (exponent[1] == '-'), power, strlen(power) + 1);
    }
    return number;
}

/* printf would take longer over a long vector than a run takes to compute it. */
IpsaNumberText ipsa_number(double value, int digits)
{
    const int shown = CLAMP(digits, 1, 17);
    IpsaDecimal decimal = {0, 0};
    if (value != 0 && !ipsa_decimal_round(fabs(value), shown, &decimal))
        return print_number(value, shown);
    IpsaNumberText number = {"-"};
    write_decimal(decimal, shown, signbit(value) ? number.text + 1 : number.text);
    return number;
}

IpsaNumberText ipsa_number_exact(double value)
{
    for (int digits = 15; digits < 17; digits++) {
        const IpsaNumberText number = ipsa_number(value, digits);
        if (g_ascii_strtod(number.text, NULL) == value)
            return number;
    }
    return ipsa_number(value, 17);
}

IpsaNumberText ipsa_number_grouped(guint64 count)
{
    char digits[24];
    const int length = g_snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, count);
    IpsaNumberText number = {{0}};
    char *end = number.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *end++ = ',';
        *end++ = digits[i];
    }
    return number;
}
