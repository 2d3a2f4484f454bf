/* Pens, points and plots in pgfplots' words. Points are given on the page, and within the plot: TeX
 * cannot hold far coordinates. */
#pragma once

#include "plot/frame.h"

typedef struct {
    GString *tex;
    const IpsaFrame *frame; /* the figure as painted, in points */
    const IpsaLayer *layer;
    IpsaTheme theme;
} IpsaLayerWriter;

/* These two write options, with no comma around them. */
void ipsa_pgfplots_append_colour(GString *tex, IpsaColour colour);
void ipsa_pgfplots_append_pen(GString *tex, IpsaPen pen, IpsaTheme theme, gboolean line,
                              gboolean marks);

/* `system` is "axis cs:", or empty in a plot's list. */
void ipsa_pgfplots_append_point(const IpsaLayerWriter *writer, IpsaPoint pixel, const char *system);

/* The `line` through the pixels or else their marks, with `more` options, each after a comma. */
void ipsa_pgfplots_append_plot(const IpsaLayerWriter *writer, IpsaPen pen, const GArray *pixels,
                               gboolean line, const char *more);

/* Ends a command whose options are open, with a path such as "(from) -- (to)". */
void ipsa_pgfplots_append_between(const IpsaLayerWriter *writer, IpsaPoint from, const char *link,
                                  IpsaPoint to);
