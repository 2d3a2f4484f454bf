#include "report/output.h"

#include "base/error.h"
#include "plot/range.h"
#include "preset/file.h"
#include "report/csv.h"
#include "report/pgfplots/picture.h"
#include "report/solution/figure.h"
#include "report/study/figures.h"
#include "report/sweep-figure.h"
#include "report/table.h"

#include <string.h>

const char *const ipsa_output_suffixes[] = {"png", "svg", "pdf", "tex", "csv", NULL};

gboolean ipsa_output_format_of(const char *path, IpsaOutputFormat *format, GError **error)
{
    const char *dot = strrchr(path, '.');
    for (IpsaOutputFormat known = 0; dot && ipsa_output_suffixes[known]; known++) {
        if (g_ascii_strcasecmp(dot + 1, ipsa_output_suffixes[known]) == 0) {
            *format = known;
            return TRUE;
        }
    }
    g_autofree char *name = g_filename_display_name(path);
    return ipsa_fail(error, IPSA_ERROR_VALUE,
                     "%s: the name must end in .png, .svg, .pdf, .tex or .csv", name);
}

IpsaFigure *ipsa_trajectory_figure_complete(const IpsaSnapshot *snapshot, const IpsaView *view,
                                            double aspect, GCancellable *cancellable)
{
    IpsaFigure *figure = ipsa_trajectory_figure(snapshot, view, NULL, NULL);
    g_autoptr(IpsaBackdrop) backdrop = NULL;
    /* A set may widen the limits, and then the backdrop must be made for those. */
    for (int round = 0; round < 3 && snapshot->plane; round++) {
        const IpsaLimits seen = ipsa_figure_fit(figure, aspect);
        if (ipsa_backdrop_suits(backdrop, snapshot, view, seen))
            break;
        g_clear_pointer(&backdrop, ipsa_backdrop_unref);
        backdrop = ipsa_backdrop_new(snapshot, view, seen, cancellable);
        ipsa_figure_free(figure);
        figure = ipsa_trajectory_figure(snapshot, view, backdrop, NULL);
    }
    return figure;
}

/* Of the area inside the axes, roughly. */
static double aspect_of(const IpsaView *view)
{
    const double aspect = view->page.size.width / view->page.size.height;
    return 1.1 * (view->figure != IPSA_PLOT_BOTH ? aspect : aspect < 1 ? 2 * aspect : aspect / 2);
}

/* For a panel beside one that names the runs already. Unless it loses `every` name, those
 * to which it adds a remark stay. */
static void unlabel_runs(IpsaFigure *figure, const IpsaFigure *beside, gboolean every)
{
    for (guint i = 0; i < figure->layers->len; i++) {
        IpsaLayer *layer = figure->layers->pdata[i];
        if (layer->id >= 0 && (every || ipsa_layer_is_among(layer, beside->layers)))
            ipsa_label_set_text(&layer->label, NULL);
    }
}

static IpsaFigure *figure_of(const IpsaSubject *subject, const IpsaView *view, IpsaPlot plot,
                             GCancellable *cancellable)
{
    if (plot == IPSA_PLOT_SWEEP)
        return ipsa_sweep_figure(subject->grid, view);
    if (plot == IPSA_PLOT_SOLUTION)
        return ipsa_solution_figure(subject->snapshot, view, NULL);
    if (plot == IPSA_PLOT_TRAJECTORY)
        return ipsa_trajectory_figure_complete(subject->snapshot, view, aspect_of(view),
                                               cancellable);
    return ipsa_quantity_figure(subject->snapshot, view, plot, NULL);
}

GPtrArray *ipsa_subject_figures(const IpsaSubject *subject, GCancellable *cancellable)
{
    const IpsaView view = ipsa_view_read(subject->document);
    if (ipsa_plot_is_of_study(view.figure))
        return ipsa_study_figures(subject->study, &view, view.figure);
    g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_figure_free);
    IpsaPlot panels[IPSA_MOST_PANELS];
    const size_t count = ipsa_figure_panels(view.figure, panels);
    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(figures, figure_of(subject, &view, panels[i], cancellable));
    /* Two quantities share a legend above them, unless the first has been given a place for it. */
    const IpsaLegendPlace first = view.plots[panels[0]].legend;
    const gboolean both = view.figure == IPSA_PLOT_BOTH;
    const gboolean shared = !both && (first == IPSA_LEGEND_AUTOMATIC || first == IPSA_LEGEND_ABOVE);
    if (count > 1 && !shared && !ipsa_figure_is_of_images(figures->pdata[1]) &&
        first != IPSA_LEGEND_NONE && view.plots[panels[1]].legend == IPSA_LEGEND_AUTOMATIC)
        unlabel_runs(figures->pdata[1], figures->pdata[0], both);
    return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&figures);
}

static GBytes *taken(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

GBytes *ipsa_subject_render(const IpsaSubject *subject, IpsaOutputFormat format, const char *path,
                            GCancellable *cancellable, GError **error)
{
    const IpsaView view = ipsa_view_read(subject->document);
    if (format == IPSA_OUTPUT_CSV && ipsa_plot_is_of_study(view.figure))
        return taken(ipsa_study_figure_csv(subject->study, &view, view.figure));
    if (format == IPSA_OUTPUT_CSV && ipsa_figure_shows(view.figure, IPSA_PLOT_SOLUTION))
        return taken(ipsa_solution_csv(subject->snapshot, &view));
    if (format == IPSA_OUTPUT_CSV)
        return taken(view.figure == IPSA_PLOT_SWEEP
                         ? ipsa_sweep_csv(subject->grid)
                         : ipsa_curves_csv(subject->snapshot, &view, view.figure));

    g_autoptr(GPtrArray) panels = ipsa_subject_figures(subject, cancellable);
    if (!panels) {
        g_cancellable_set_error_if_cancelled(cancellable, error);
        return NULL;
    }
    const IpsaFigure *const *figures = (const IpsaFigure *const *)panels->pdata;
    const IpsaPage page = ipsa_view_page(&view, panels->len);
    if (format == IPSA_OUTPUT_TEX)
        return ipsa_page_check(&page, FALSE, error)
                   ? taken(ipsa_pgfplots(figures, panels->len, &page))
                   : NULL;

    g_autoptr(IpsaDocument) carried = ipsa_document_copy(subject->document);
    if (path)
        ipsa_preset_relocate(carried, path);
    g_autofree char *preset = ipsa_document_to_text(carried);
    const IpsaPictureFormat picture = format == IPSA_OUTPUT_PNG   ? IPSA_PICTURE_PNG
                                      : format == IPSA_OUTPUT_SVG ? IPSA_PICTURE_SVG
                                                                  : IPSA_PICTURE_PDF;
    return ipsa_picture_render(figures, panels->len, &page, picture, preset, error);
}

char *ipsa_table_write(const IpsaSnapshot *snapshot, IpsaTableFormat format)
{
    if (format == IPSA_TABLE_CSV)
        return ipsa_table_csv(snapshot);
    g_autoptr(IpsaTextTable) table = ipsa_table_as_text(snapshot);
    return ipsa_text_table_write(table, format);
}
