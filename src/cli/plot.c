/* ipsa plot. Its options are keys of [view], so a picture carries them with its preset. */
#include "base/error.h"
#include "base/file.h"
#include "cli/command.h"
#include "cli/study.h"
#include "report/abscissa.h"
#include "report/columns.h"
#include "report/output.h"
#include "report/study/figures.h"

static char **outputs;

static struct {
    char *figure, *size, *dpi, *font_size, *font, *style, *quantity, *against, *projection, *fields;
    char *title, *x_label, *y_label, *x_limits, *y_limits, *legend, *scale, *second_quantity;
    char *cases, *band, *measure, *summary, *as, *at, *coordinates;
    gboolean log_n, rates, follow, svg_text;
} chosen;

#define TEXT(name, variable, help, value)                                                          \
    {                                                                                              \
        name, 0, 0, G_OPTION_ARG_STRING, &chosen.variable, help, value                             \
    }

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME_ARRAY, &outputs,
     "Write OUT: .png, .svg, .pdf, .tex (pgfplots) or .csv; may be repeated", "OUT"},
    TEXT("view", figure,
         "error, trajectory, both, second, quantities, solution, error-and-solution, sweep; of a "
         "study "
         "curves, cost or profile",
         "FIGURE"),
    TEXT("size", size, "800x600, 85x60mm, 3.5x2.5in, or single or double for columns", "SIZE"),
    TEXT("dpi", dpi, "Pixels to the inch: 300, or 96 for a size in pixels", "N"),
    TEXT("font-size", font_size, "The size of the text", "POINTS"),
    TEXT("font", font, "sans or serif", "FONT"),
    TEXT("style", style, "light, dark or black-and-white", "STYLE"),
    {"svg-text", 0, 0, G_OPTION_ARG_NONE, &chosen.svg_text,
     "Keep an SVG's labels as text, for editing", NULL},
    TEXT("title", title, "A title above the plot", "TEXT"),
    TEXT("x-label", x_label, "The label of the horizontal axis", "TEXT"),
    TEXT("y-label", y_label, "The label of the vertical axis", "TEXT"),
    TEXT("x-limits", x_limits, "The ends of the horizontal axis; either may be auto", "LOW,HIGH"),
    TEXT("y-limits", y_limits, "The ends of the vertical axis", "LOW,HIGH"),
    TEXT("legend", legend, "automatic, a corner such as top-right, above, right or none", "PLACE"),
    TEXT("quantity", quantity, "A [quantity], error, step, gap, mean-error or lower-residual",
         "NAME"),
    TEXT("second-quantity", second_quantity, "Another, in a panel beside it", "NAME"),
    TEXT("scale", scale, "Of the values: automatic, log or linear", "SCALE"),
    TEXT("against", against, "n, time, calls, or calls:F for those of one function", "AXIS"),
    {"log-n", 0, 0, G_OPTION_ARG_NONE, &chosen.log_n, "Make that axis logarithmic", NULL},
    {"rates", 0, 0, G_OPTION_ARG_NONE, &chosen.rates, "Draw the fitted rates as guide lines", NULL},
    TEXT("projection", projection, "Two coordinates, as in 1,3, or principal", "PLANE"),
    TEXT("fields", fields, "Draw the field of the lower or upper level, or both", "LEVEL"),
    {"follow", 0, 0, G_OPTION_ARG_NONE, &chosen.follow, "Show the trajectories' last steps", NULL},
    TEXT("as", as, "The solution as a line, stems, bars, coordinates (against n) or images",
         "STYLE"),
    TEXT("at", at, "The solution at this n, and not at the end of each run", "N"),
    TEXT("coordinates", coordinates, "Those to draw against n, as in 1,3,4", "LIST"),
    TEXT("cases", cases, "Whose curves have a panel: a case's label, or positions as in 1,3",
         "CASES"),
    TEXT("band", band, "Around a study's curves: quartiles, deciles, range or none", "BAND"),
    TEXT("measure", measure, "Of a cost or a profile: steps, time, calls, calls:F, …", "MEASURE"),
    TEXT("summary", summary, "Of a cost's repeats: mean or median", "SUMMARY"),
    G_OPTION_ENTRY_NULL};

static gboolean set_plot_keys(IpsaDocument *document, GError **error)
{
    IpsaPlot panels[IPSA_MOST_PANELS];
    const IpsaPlot figure = ipsa_view_read(document).figure;
    const size_t count = ipsa_figure_panels(figure, panels);
    const gboolean one_abscissa = figure == IPSA_PLOT_QUANTITIES;
    const struct {
        const char *name, *text;
        gboolean for_every_panel;
    } settings[] = {
        {"title", chosen.title, FALSE},       {"x-label", chosen.x_label, one_abscissa},
        {"y-label", chosen.y_label, FALSE},   {"x-limits", chosen.x_limits, one_abscissa},
        {"y-limits", chosen.y_limits, FALSE}, {"legend", chosen.legend, TRUE},
        {"scale", chosen.scale, TRUE},
    };
    if (chosen.scale && figure == IPSA_PLOT_TRAJECTORY)
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "--scale is for quantities and sweeps; a trajectory has linear axes");
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        const char *name = settings[i].name, *text = settings[i].text;
        if (text && count > 1 && !settings[i].for_every_panel)
            return ipsa_fail(error, IPSA_ERROR_VALUE,
                             "with two panels, say which one --%s is for: --set view.%s-%s=… or "
                             "--set view.%s-%s=…",
                             name, ipsa_plot_names[panels[0]], name, ipsa_plot_names[panels[1]],
                             name);
        for (size_t k = 0; k < count; k++) {
            g_autofree char *key = g_strconcat(ipsa_plot_names[panels[k]], "-", name, NULL);
            if (panels[k] != IPSA_PLOT_TRAJECTORY || text != chosen.scale)
                ipsa_set_view_key(document, key, text);
        }
    }
    return TRUE;
}

static gboolean set_figure_keys(IpsaDocument *document, GError **error)
{
    const IpsaPlot figure = ipsa_view_read(document).figure;
    const gboolean curves = figure == IPSA_PLOT_CURVES, cost = figure == IPSA_PLOT_COST;
    const gboolean solution = ipsa_figure_shows(figure, IPSA_PLOT_SOLUTION);
    const struct {
        const char *option, *key, *text;
        gboolean applies;
        const char *figures;
    } settings[] = {
        {"cases", "cases", chosen.cases, curves, "curves"},
        {"band", "band", chosen.band, curves || cost, "curves or cost"},
        {"measure", ipsa_plot_names[figure], chosen.measure, cost || figure == IPSA_PLOT_PROFILE,
         "cost or profile"},
        {"summary", "summary", chosen.summary, cost, "cost"},
        {"coordinates", "solution-coordinates", chosen.coordinates, solution, "solution"},
        {"coordinates", "solution-style", chosen.coordinates ? "coordinates" : NULL, solution,
         "solution"},
        {"as", "solution-style", chosen.as, solution, "solution"},
        {"at", "solution-at", chosen.at, solution, "solution"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        if (settings[i].text && !settings[i].applies)
            return ipsa_fail(error, IPSA_ERROR_VALUE, "--%s is for --view %s", settings[i].option,
                             settings[i].figures);
        ipsa_set_view_key(document, settings[i].key, settings[i].text);
    }
    return TRUE;
}

static gboolean prepare(IpsaDocument *document, GError **error)
{
    if (!outputs)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "name the file to write, as in: -o error.pdf");
    IpsaOutputFormat format;
    for (char **path = outputs; *path; path++)
        if (!ipsa_output_format_of(*path, &format, error))
            return FALSE;
    const char *pair = chosen.second_quantity ? ipsa_plot_names[IPSA_PLOT_QUANTITIES] : NULL;
    ipsa_set_view_key(document, "figure", chosen.figure ? chosen.figure : pair);
    ipsa_set_view_key(document, "size", chosen.size);
    ipsa_set_view_key(document, "dpi", chosen.dpi);
    ipsa_set_view_key(document, "font-size", chosen.font_size);
    ipsa_set_view_key(document, "font", chosen.font);
    ipsa_set_view_key(document, "style", chosen.style);
    ipsa_set_view_key(document, "svg-text", chosen.svg_text ? "yes" : NULL);
    ipsa_set_view_key(document, "quantity", chosen.quantity);
    ipsa_set_view_key(document, "second-quantity", chosen.second_quantity);
    ipsa_set_view_key(document, "against", chosen.against);
    ipsa_set_view_key(document, "projection", chosen.projection);
    ipsa_set_view_key(document, "fields", chosen.fields);
    ipsa_set_view_key(document, "log-n", chosen.log_n ? "yes" : NULL);
    ipsa_set_view_key(document, "rates", chosen.rates ? "yes" : NULL);
    ipsa_set_view_key(document, "follow", chosen.follow ? "yes" : NULL);
    return set_figure_keys(document, error) && set_plot_keys(document, error);
}

/* Opens each file before the runs, so that an hour's work is not lost to a mistyped folder. */
static GPtrArray *open_outputs(GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func((GDestroyNotify)ipsa_output_free);
    for (char **path = outputs; *path; path++) {
        IpsaOutput *file = ipsa_output_open(*path, error);
        if (!file)
            return NULL;
        g_ptr_array_add(files, file);
    }
    return g_steal_pointer(&files);
}

static gboolean write_output(const IpsaSubject *subject, const char *path, IpsaOutput *file,
                             GError **error)
{
    IpsaOutputFormat format;
    if (!ipsa_output_format_of(path, &format, error))
        return FALSE;
    g_autoptr(GBytes) contents = ipsa_subject_render(subject, format, path, NULL, error);
    return contents &&
           ipsa_output_write(file, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents),
                             error) &&
           ipsa_output_commit(file, error);
}

/* Returns `status`, unless it was interrupted or a file could not be written. */
static IpsaExit write_outputs(const IpsaCall *call, const IpsaSubject *subject,
                              const GPtrArray *files, IpsaExit status)
{
    /* Half a figure would look up to date to make. */
    if (g_cancellable_is_cancelled(call->interrupt)) {
        ipsa_tell("interrupted; nothing was written");
        return IPSA_EXIT_FAILED;
    }
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < files->len; i++)
        if (!write_output(subject, outputs[i], files->pdata[i], &error))
            return ipsa_complain("%s", error->message);
    return status;
}

static IpsaExit plot_study(const IpsaCall *call, const IpsaView *view)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) files =
        ipsa_study_figure_check(call->experiment, view, view->figure, &error) ? open_outputs(&error)
                                                                              : NULL;
    if (!files)
        return ipsa_complain("%s", error->message);
    const IpsaStudyOptions wanted = {.curves = view->figure == IPSA_PLOT_CURVES,
                                     .capture = ipsa_study_capture(view)};
    g_autoptr(IpsaStudySnapshot) study = ipsa_call_study(call, &wanted);
    if (!study)
        return IPSA_EXIT_BAD_INPUT;
    const IpsaSubject subject = {call->experiment->document, .study = study};
    return write_outputs(call, &subject, files, ipsa_exit_of_study(study));
}

static IpsaExit plot(const IpsaCall *call)
{
    const IpsaExperiment *experiment = call->experiment;
    const IpsaView view = ipsa_view_read(experiment->document);
    if (ipsa_plot_is_of_study(view.figure))
        return plot_study(call, &view);
    if (*call->rows_files && view.figure != IPSA_PLOT_SWEEP)
        return ipsa_complain(
            "unexpected argument “%s”; files of rows are for --view curves, cost, profile or sweep",
            *call->rows_files);
    IpsaCapture capture = ipsa_view_capture(&view, experiment->dimension);
    if (!ipsa_figure_shows(view.figure, IPSA_PLOT_TRAJECTORY))
        capture.projection = IPSA_PROJECTION_NONE;
    else if (capture.axes[0] != view.axes[0] || capture.axes[1] != view.axes[1])
        return ipsa_complain("[view] projection: there is no coordinate %zu in dimension %zu",
                             MAX(view.axes[0], view.axes[1]) + 1, experiment->dimension);
    if (!ipsa_figure_shows(view.figure, IPSA_PLOT_SECOND))
        capture.quantities[1] = NULL;
    g_autoptr(GError) error = NULL;
    if (ipsa_figure_shows(view.figure, IPSA_PLOT_SOLUTION)) {
        if (!ipsa_solution_view_check(&view.solution, experiment, &error))
            return ipsa_complain("%s", error->message);
        ipsa_solution_capture(&view.solution, experiment->dimension, &capture);
        capture.cursor = view.solution.at;
    }
    g_autoptr(GPtrArray) files =
        ipsa_calls_check(experiment, view.function, &error) ? open_outputs(&error) : NULL;
    if (!files)
        return ipsa_complain("%s", error->message);

    for (IpsaPlot shown = 0; view.against == IPSA_AGAINST_N && shown < IPSA_PLOT_BOTH; shown++)
        if (ipsa_plot_has_curve(shown))
            ipsa_abscissa_focus(NULL, &view, ipsa_plot_curve(shown), view.plots[shown].limits.x,
                                &capture);
    const gboolean swept = view.figure == IPSA_PLOT_SWEEP;
    g_autoptr(IpsaSweepGrid) grid = swept ? ipsa_call_sweep(call, NULL) : NULL;
    g_autoptr(IpsaSnapshot) snapshot = swept ? NULL : ipsa_call_run(call, &capture);
    if (swept && !grid)
        return IPSA_EXIT_BAD_INPUT;
    const IpsaSubject subject = {experiment->document, snapshot, grid, NULL};
    return write_outputs(call, &subject, files, swept ? IPSA_EXIT_OK : ipsa_exit_of(snapshot));
}

const IpsaCommand ipsa_command_plot = {
    .name = "plot",
    .summary = "Write a figure as PNG, SVG, PDF, pgfplots or CSV",
    .description =
        "Options override the preset's [view]. A PNG or SVG carries the preset, and may "
        "stand for FILE\nin any command. For example:\n\n"
        "  ipsa plot paper.ipsa --view both --size double --font serif -o figure.pdf\n"
        "  ipsa plot paper.ipsa part-*.rows --view profile --measure time -o profile.pdf\n",
    .options = options,
    .takes_file = TRUE,
    .takes_rows = TRUE,
    .prepare = prepare,
    .run = plot,
};
