/* Limits that can always be drawn, and limits fitted to a figure's data. */
#pragma once

#include "plot/figure.h"

#include <math.h>

/* A position along an axis, in which the axis is even. NaN where a log axis has none. */
static inline double ipsa_along(double value, gboolean log)
{
    if (!log)
        return value;
    return value > 0 ? log10(value) : NAN;
}

static inline double ipsa_from_along(double position, gboolean log)
{
    return log ? pow(10, position) : position;
}

/* The value that lies this fraction of the way from the low end to the high. */
static inline double ipsa_fraction_along(IpsaInterval range, double fraction, gboolean log)
{
    const double low = ipsa_along(range.low, log);
    return ipsa_from_along(low + fraction * (ipsa_along(range.high, log) - low), log);
}

static inline gboolean ipsa_can_show(double value, gboolean log)
{
    return isfinite(value) && (!log || value > 0);
}

/* The nearest range whose ends are finite, ascending, and far enough apart for distinct labels. */
IpsaInterval ipsa_range_usable(IpsaInterval range, gboolean log);

/* The figure's limits with every NaN end fitted, for a plot of this width over height. */
IpsaLimits ipsa_figure_fit(const IpsaFigure *figure, double aspect);

/* The range of a heat map's values. */
IpsaInterval ipsa_grid_range(const IpsaGrid *grid, gboolean log);
