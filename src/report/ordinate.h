/* The vertical axis of a plot of a quantity. */
#pragma once

#include "report/view.h"

/* Of a set of IpsaErrorKind, as bits. */
static inline gboolean ipsa_error_kinds_differ(unsigned error_kinds)
{
    return (error_kinds & (error_kinds - 1)) != 0;
}

/* Its title, for curves whose errors are of such a set of kinds, which is not empty. */
void ipsa_label_set_values(IpsaLabel *label, const IpsaQuantity *quantity, unsigned error_kinds);

/* Whether it has a positive value, and none that is negative by more than rounding. */
gboolean ipsa_layer_is_positive(const IpsaLayer *curve);

/* By the user's choice, or else by the quantity and the layers that are fitted. */
gboolean ipsa_suits_a_log_axis(const IpsaFigure *figure, const IpsaPlotSettings *settings,
                               const IpsaQuantity *quantity);

/* Whether a value is so much larger than `usual`, and than 1, that limits which took it in would
 * shrink all else to nothing. An infinite one is not: no limits take it in. */
gboolean ipsa_nears_overflow(double value, double usual);

/* The size beyond which that is so. */
double ipsa_escape_size(double usual);

/* Shades the errors that cannot be told from those of x̄ itself. */
void ipsa_shade_below_accuracy(IpsaFigure *figure, double accuracy);
