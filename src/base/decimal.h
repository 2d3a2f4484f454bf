/* The decimal digits of a double, as printf rounds them. */
#pragma once

#include <glib.h>

/* significand · 10^(exponent − digits + 1), so that `exponent` is the one which %e shows. */
typedef struct {
    guint64 significand;
    int exponent;
} IpsaDecimal;

/* To 1 ≤ digits ≤ 17 digits, with ties to even. FALSE unless 0 < value < 10^(digits − 1). */
gboolean ipsa_decimal_round(double value, int digits, IpsaDecimal *decimal);
