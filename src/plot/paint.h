/* The one painter, for the screen and for every exported file. It may run on any thread. */
#pragma once

#include "plot/frame.h"

#include <cairo.h>

/* All zeros is a light, opaque figure in 13 px sans for a screen. */
typedef struct {
    IpsaTheme theme;
    double font_size; /* in the units of the cairo_t; lines and markers scale with it */
    gboolean serif;
    gboolean transparent; /* leaves the background to the widget */
    gboolean interactive; /* hidden layers keep a dimmed entry in the legend */
    gboolean thumbnail;   /* the layers alone, with no axes or text */
    gboolean
        one_legend;    /* an automatic legend keeps its key, which otherwise goes above the plot */
    gboolean printed;  /* for a file: nothing snaps to pixels, and quality comes before speed */
    double detail;     /* curves are exact to 1/detail units; 0 means 1 */
    int legend_spot;   /* the last frame's, or 0: an automatic legend stays put while it can */
    GString *svg_text; /* or NULL: text is not drawn, but appended here as SVG elements */
} IpsaLook;

/* Fills (0, 0) to (width, height). Any size and any numbers are safe. */
IpsaFrame ipsa_figure_paint(const IpsaFigure *figure, cairo_t *cr, double width, double height,
                            const IpsaLook *look);

/* A word-sized curve of `points`, in order of x, on a transparent ground. */
void ipsa_sparkline_paint(const IpsaPoint *points, size_t count, IpsaInk ink, cairo_t *cr,
                          double width, double height, IpsaTheme theme);

/* A sample of the pen's line and marker, as in a legend, on a transparent ground. */
void ipsa_swatch_paint(IpsaPen pen, cairo_t *cr, double width, double height, IpsaTheme theme);
