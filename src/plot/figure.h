/* A figure as plain data: two axes and a stack of layers. paint.h draws it. */
#pragma once

#include "plot/style.h"

typedef struct {
    double x, y;
} IpsaPoint;

/* In a figure's limits, an end that is NaN is fitted to the data. */
typedef struct {
    double low, high;
} IpsaInterval;

typedef struct {
    IpsaInterval x, y;
} IpsaLimits;

typedef struct {
    char *text;           /* NULL for none */
    gboolean mathematics; /* read as typeset.h says; otherwise shown exactly as it stands */
} IpsaLabel;

/* Both copy their text, which may be NULL. */
void ipsa_label_set_text(IpsaLabel *label, const char *text);
void ipsa_label_set_mathematics(IpsaLabel *label, const char *mathematics);

/* Pango markup, to be freed. */
char *ipsa_label_markup(const IpsaLabel *label);

/* Mathematics that looks the same, to be joined to more; to be freed. */
char *ipsa_label_mathematics(const IpsaLabel *label);

/* A name of the user's: as the symbol that it spells, such as τ₂ for tau_2, or else as it stands.
 */
void ipsa_label_set_name(IpsaLabel *label, const char *name);

enum { IPSA_MOST_STOPS = 8 };

typedef struct {
    IpsaLabel label;
    gboolean log;
    gboolean whole; /* counts steps, so ticks are whole numbers */
    size_t stop_count;
    double stops[IPSA_MOST_STOPS]; /* rising: ticks in place of round ones, where they have room */
    GStrv names; /* or NULL: plain text in place of the numbers 1, 2, …; the figure owns it */
} IpsaAxis;

/* Values at the centres of cells that are evenly spaced along the figure's axes. */
typedef struct {
    size_t columns, rows;
    IpsaLimits extent; /* the outer edges */
    double *values;    /* row by row, from the lowest y; NaN leaves a cell empty */
} IpsaGrid;

/* Greys from 0, which is black, to 255. */
typedef struct {
    size_t columns, rows;
    guint8 *greys; /* row by row, from the top; NULL while there is none to show */
} IpsaImage;

typedef enum {
    IPSA_LAYER_CURVE,   /* points in order of x, with a few markers. NaN is a gap; what a log axis
                           cannot show is marked at its foot */
    IPSA_LAYER_PATH,    /* points in any order, each with a marker where there is room */
    IPSA_LAYER_MARKS,   /* a marker at each point, with the caption beside the first */
    IPSA_LAYER_GUIDE,   /* a thin line through the points, with the caption beside it */
    IPSA_LAYER_REGION,  /* a tinted polygon with an outline */
    IPSA_LAYER_BAND,    /* shades all below the first point's y, with the caption inside */
    IPSA_LAYER_RIBBON,  /* tints between pairs of points, low and high, in order of x. What the axis
                           cannot show reaches to its edge; a pair with a NaN is passed over */
    IPSA_LAYER_CURSOR,  /* a vertical line at the first point's x */
    IPSA_LAYER_ARROWS,  /* pairs of points: tail, head */
    IPSA_LAYER_SHADING, /* a grid of tints from 0 to 1, smoothly blended */
    IPSA_LAYER_HEAT,    /* a grid of colours on the figure's colour axis, with a colour bar */
    IPSA_LAYER_OUTLINE, /* the border of a grid's positive cells, which are lightly hatched */
    IPSA_LAYER_STEMS,   /* points in order of x, each with a marker and a line from y = 0 */
    IPSA_LAYER_BARS,    /* points in order of x, each with a bar from y = 0 */
    IPSA_LAYER_IMAGE,   /* an image under its label and over its caption. A figure of these has no
                           other   layers and no axes: they stand side by side, and its limits, in
                           pixels from   the bottom left, choose the same part of each */
} IpsaLayerKind;

typedef struct {
    IpsaLayerKind kind;
    IpsaPen pen;
    IpsaLabel label;   /* its entry in the legend, if any */
    IpsaLabel caption; /* drawn in the plot */
    int id; /* the caller's, such as a run's index; −1 for scenery, which makes the legend's key */
    gboolean hidden; /* only a dimmed entry in an interactive legend */
    gboolean fitted; /* automatic limits take it in; at first, all data but scenery */
    GArray *points;  /* of IpsaPoint */
    GArray *tags;    /* of double: empty, or a number for each point, such as its n */
    size_t shown;    /* only so many points are drawn, though limits and legend allow for all */
    IpsaGrid grid;
    IpsaImage image;
    IpsaInterval bar; /* the sides of a bar, from its point's x */
} IpsaLayer;

typedef enum {
    IPSA_LEGEND_AUTOMATIC, /* where it covers nothing; above the plot if there is no such place */
    IPSA_LEGEND_TOP_RIGHT,
    IPSA_LEGEND_TOP_LEFT,
    IPSA_LEGEND_BOTTOM_LEFT,
    IPSA_LEGEND_BOTTOM_RIGHT,
    IPSA_LEGEND_ABOVE,
    IPSA_LEGEND_RIGHT,
    IPSA_LEGEND_NONE,
} IpsaLegendPlace;

/* The words for these in a preset; NULL-terminated. */
extern const char *const ipsa_legend_names[];

/* It refers to nothing else, so it may be made on one thread and painted on another. */
typedef struct {
    IpsaLabel title;
    IpsaLabel note; /* a small remark under the plot */
    IpsaAxis x, y;
    IpsaAxis colour; /* of a heat map */
    IpsaLimits limits;
    double floor; /* if above 0, fitted limits of a log y axis end here, though data go lower */
    gboolean equal_scales; /* the limits are widened until a circle is round */
    IpsaLegendPlace legend;
    GPtrArray *layers; /* of IpsaLayer, from back to front */
} IpsaFigure;

/* Empty, with linear axes and automatic limits. */
IpsaFigure *ipsa_figure_new(void);
void ipsa_figure_free(IpsaFigure *figure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaFigure, ipsa_figure_free)

/* A new front layer, which the figure owns. */
IpsaLayer *ipsa_figure_add(IpsaFigure *figure, IpsaLayerKind kind, IpsaPen pen);

/* Adds a sentence, which is mathematics, to its note. */
void ipsa_figure_add_note(IpsaFigure *figure, const char *sentence);

void ipsa_layer_add_point(IpsaLayer *layer, double x, double y);

/* Gives the layer a grid of NaN, and returns its values to be filled in. */
double *ipsa_layer_set_grid(IpsaLayer *layer, size_t columns, size_t rows, IpsaLimits extent);

/* Whether one of `layers`, which may be NULL, has the same id and label. */
gboolean ipsa_layer_is_among(const IpsaLayer *layer, const GPtrArray *layers);

static inline const IpsaLayer *ipsa_figure_layer(const IpsaFigure *figure, size_t index)
{
    return figure->layers->pdata[index];
}

static inline const IpsaPoint *ipsa_layer_points(const IpsaLayer *layer)
{
    return (const IpsaPoint *)layer->points->data;
}

static inline gboolean ipsa_figure_is_of_images(const IpsaFigure *figure)
{
    return figure->layers->len > 0 && ipsa_figure_layer(figure, 0)->kind == IPSA_LAYER_IMAGE;
}

/* Whether its points stand on y = 0. */
static inline gboolean ipsa_layer_is_upright(const IpsaLayer *layer)
{
    return layer->kind == IPSA_LAYER_STEMS || layer->kind == IPSA_LAYER_BARS;
}

/* How many points are drawn. */
static inline size_t ipsa_layer_shown(const IpsaLayer *layer)
{
    return MIN(layer->shown, layer->points->len);
}

/* FALSE past the grid, to which a column or row of −1 wraps round. */
static inline gboolean ipsa_grid_is_positive(const IpsaGrid *grid, size_t column, size_t row)
{
    return column < grid->columns && row < grid->rows &&
           grid->values[row * grid->columns + column] > 0;
}
