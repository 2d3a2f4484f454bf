/* How an experiment is shown: the keys of [view], and each run's colour, dash and marker.
 * docs/figures.md lists the keys. To change a setting, set its key in the document. */
#pragma once

#include "experiment/experiment.h"
#include "experiment/run/capture.h"
#include "plot/export.h"
#include "report/solution/settings.h"
#include "report/study/settings.h"

typedef enum {
    IPSA_PLOT_ERROR,
    IPSA_PLOT_TRAJECTORY,
    IPSA_PLOT_SWEEP,
    IPSA_PLOT_SECOND,     /* as the error plot, of the second quantity */
    IPSA_PLOT_SOLUTION,   /* x itself */
    IPSA_PLOT_CURVES,     /* of a study: medians and bands, in a panel for each case; */
    IPSA_PLOT_COST,       /* a cost against the varied number; */
    IPSA_PLOT_PROFILE,    /* performance profiles */
    IPSA_PLOT_BOTH,       /* from here on, panels of an export: the error and the trajectory; */
    IPSA_PLOT_QUANTITIES, /* the error plot and the second; */
    IPSA_PLOT_ERROR_AND_SOLUTION,
} IpsaPlot;

/* The words for these in a preset; NULL-terminated. */
extern const char *const ipsa_plot_names[];

enum { IPSA_MOST_PANELS = 2 };

/* Writes the plots that make up `figure`, and returns how many. */
size_t ipsa_figure_panels(IpsaPlot figure, IpsaPlot panels[IPSA_MOST_PANELS]);
gboolean ipsa_figure_shows(IpsaPlot figure, IpsaPlot plot);

static inline gboolean ipsa_plot_has_curve(IpsaPlot plot)
{
    return plot == IPSA_PLOT_ERROR || plot == IPSA_PLOT_SECOND;
}

static inline gboolean ipsa_plot_is_of_study(IpsaPlot plot)
{
    return plot >= IPSA_PLOT_CURVES && plot <= IPSA_PLOT_PROFILE;
}

/* Which of a capture's curves such a plot shows. */
static inline size_t ipsa_plot_curve(IpsaPlot plot)
{
    return plot == IPSA_PLOT_SECOND ? 1 : 0;
}

typedef enum { IPSA_SCALE_AUTOMATIC, IPSA_SCALE_LOG, IPSA_SCALE_LINEAR } IpsaScaleChoice;

/* "automatic", "log", "linear", NULL */
extern const char *const ipsa_scale_names[];

typedef enum { IPSA_AGAINST_N, IPSA_AGAINST_TIME, IPSA_AGAINST_CALLS } IpsaAgainst;

typedef enum {
    IPSA_FIELDS_NONE = 0,
    IPSA_FIELDS_LOWER = 1 << 0,
    IPSA_FIELDS_UPPER = 1 << 1,
} IpsaFields;

/* The keys of one plot begin with its name, as in `error-title`. NULL is the automatic text. */
typedef struct {
    const char *title;      /* title */
    const char *x_label;    /* x-label */
    const char *y_label;    /* y-label */
    IpsaLimits limits;      /* x-limits, y-limits = two numbers, either of which may be `auto` */
    IpsaLegendPlace legend; /* legend = one of ipsa_legend_names */
    IpsaScaleChoice scale;  /* scale: of the values, which in a heat map are its colours */
} IpsaPlotSettings;

/* A plain value whose strings belong to the document that it was read from. */
typedef struct {
    /* quantity, second-quantity = one of ipsa_quantity_names(). Interned; the second may be NULL.
     */
    const char *quantities[IPSA_CAPTURE_CURVES];
    gboolean tabulates_built_in; /* `columns`, which columns.h reads, names a built-in quantity */
    gboolean log_n;              /* log-n = yes | no */
    IpsaAgainst against;         /* against = n | time | calls | calls F */
    const char *function;        /* that F, interned; or NULL */
    gboolean rates;              /* rates = yes | no: guide lines */
    IpsaProjection projection;   /* projection = principal, or two coordinates from 1: `1 3` */
    size_t axes[2];              /* those, from 0 */
    gboolean follow; /* follow = yes | no: the trajectory's limits follow the iterates */
    gboolean sets;   /* sets = yes | no: K and S_f */
    unsigned fields; /* fields = none | lower | upper | both; of IpsaFields */
    IpsaPlotSettings plots[IPSA_PLOT_BOTH];
    IpsaPlot figure; /* figure = one of ipsa_plot_names: what is exported */
    int columns;     /* 1 or 2 where size = single | double, a journal's widths; otherwise 0 */
    IpsaPage page;   /* size, dpi, font-size, font = sans | serif, style = light | …, svg-text */
    gboolean sized;  /* `size` is given */
    unsigned shown;  /* plots = those in the window, such as `error, solution`: a bit for each
                        IpsaPlot; 0 if it is not given */
    IpsaSolutionView solution;
    IpsaStudyView study;
} IpsaView;

/* A faulty key keeps its default. Quick. */
IpsaView ipsa_view_read(const IpsaDocument *document);

/* The view's page; but a journal's column grows with the number of cases that have a panel. */
IpsaPage ipsa_view_page(const IpsaView *view, size_t panels);

/* Appends an error for each faulty or unknown key of [view], and for each faulty colour, dash or
 * marker of a run. */
void ipsa_view_check(const IpsaDocument *document, GPtrArray *diagnostics);

/* Has the error or the second plot show the quantity `name`, without the scale, label and limits
 * that were chosen for another's values. NULL is the error, or no second plot. */
void ipsa_view_choose_quantity(IpsaDocument *document, IpsaPlot plot, const char *name);

/* Keeps [view] in step with a [quantity] that is renamed, or removed if `name` is NULL. */
void ipsa_view_rename_quantity(IpsaDocument *document, const char *old, const char *name);

/* What a session must record for the plots and the table. Coordinates that the problem lacks
 * become 1 and 2. */
IpsaCapture ipsa_view_capture(const IpsaView *view, size_t dimension);

/* The pen of the index-th run: its own colour, dash and marker, and the series' for the rest. */
IpsaPen ipsa_run_pen(const IpsaSection *run, size_t index);

/* Gives a figure the title, labels, limits and legend place that the user has chosen. */
void ipsa_plot_settings_apply(const IpsaPlotSettings *settings, IpsaFigure *figure);
