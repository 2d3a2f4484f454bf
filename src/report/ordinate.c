#include "report/ordinate.h"

#include "report/runs.h"

#include <math.h>

/* Beside the greatest value, a negative one this small is rounding, as in a gap that has closed. */
#define ROUNDING 1e-12

/* A value so many times the usual one is taken to be on its way to overflow. */
#define ESCAPE 1e9

void ipsa_label_set_values(IpsaLabel *label, const IpsaQuantity *quantity, unsigned error_kinds)
{
    const IpsaErrorKind error_kind = (IpsaErrorKind)g_bit_nth_lsf(error_kinds, -1);
    const gboolean mixed = ipsa_error_kinds_differ(error_kinds);
    if (quantity->section) {
        ipsa_label_set_quantity(label, quantity, error_kind);
        return;
    }
    g_autofree char *title = mixed && error_kind != IPSA_ERROR_KIND_DISTANCE
                                 ? g_strdup("Residual")
                                 : g_strconcat(ipsa_quantity_title(quantity, error_kind), " ",
                                               ipsa_quantity_notation(quantity, error_kind),
                                               mixed ? " or residual" : "", NULL);
    ipsa_label_set_mathematics(label, title);
}

static IpsaInterval with_values(IpsaInterval range, const IpsaLayer *curve)
{
    for (guint i = 0; i < curve->points->len; i++) {
        const double value = ipsa_layer_points(curve)[i].y;
        if (isfinite(value))
            range = (IpsaInterval){MIN(range.low, value), MAX(range.high, value)};
    }
    return range;
}

static gboolean is_positive(IpsaInterval values)
{
    return values.high > 0 && values.low >= -ROUNDING * values.high;
}

gboolean ipsa_layer_is_positive(const IpsaLayer *curve)
{
    return is_positive(with_values((IpsaInterval){0, 0}, curve));
}

gboolean ipsa_suits_a_log_axis(const IpsaFigure *figure, const IpsaPlotSettings *settings,
                               const IpsaQuantity *quantity)
{
    if (settings->scale != IPSA_SCALE_AUTOMATIC)
        return settings->scale == IPSA_SCALE_LOG;
    if (!quantity->section)
        return TRUE;
    if (settings->limits.y.low <= 0 || settings->limits.y.high <= 0)
        return FALSE;
    IpsaInterval values = {0, 0};
    for (guint i = 0; i < figure->layers->len; i++)
        if (ipsa_figure_layer(figure, i)->fitted)
            values = with_values(values, ipsa_figure_layer(figure, i));
    return is_positive(values);
}

double ipsa_escape_size(double usual)
{
    return ESCAPE * fmax(fabs(usual), 1);
}

gboolean ipsa_nears_overflow(double value, double usual)
{
    return isfinite(value) && fabs(value) > ipsa_escape_size(usual);
}

void ipsa_shade_below_accuracy(IpsaFigure *figure, double accuracy)
{
    const IpsaPen pen = {.ink = IPSA_MUTED_INK, .dash = IPSA_DASH_NONE};
    IpsaLayer *band = ipsa_figure_add(figure, IPSA_LAYER_BAND, pen);
    ipsa_layer_add_point(band, 1, accuracy);
    ipsa_label_set_mathematics(&band->caption, "below the accuracy of x̄");
}
