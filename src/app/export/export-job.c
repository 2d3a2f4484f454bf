#include "app/export/export-job.h"

#include "app/task.h"
#include "base/file.h"
#include "base/number.h"
#include "experiment/live/iterates.h"
#include "report/study/figures.h"
#include "report/study/table.h"

#include <math.h>

enum { PREVIEW_LINES = 60 };

IpsaDocument *ipsa_export_document(const IpsaExperiment *experiment, const IpsaDocument *edited,
                                   IpsaPlot figure, guint64 n)
{
    IpsaDocument *document = ipsa_document_copy(experiment->document);
    const IpsaSectionId id = ipsa_document_ensure(document, IPSA_SECTION_VIEW);
    const IpsaSection *view = ipsa_document_first(edited, IPSA_SECTION_VIEW);
    const IpsaSection *old = ipsa_document_first(experiment->document, IPSA_SECTION_VIEW);
    for (guint i = 0; i < ipsa_section_size(old); i++)
        if (!ipsa_section_find(view, ipsa_section_at(old, i)->key))
            ipsa_document_unset(document, id, ipsa_section_at(old, i)->key);
    for (guint i = 0; i < ipsa_section_size(view); i++)
        ipsa_document_set(document, id, ipsa_section_at(view, i)->key,
                          ipsa_section_at(view, i)->text);
    ipsa_document_set(document, id, "figure", ipsa_plot_names[figure]);
    /* The window draws the solution where its timeline stands, and so must its exports. */
    if (n > 0 && ipsa_figure_shows(figure, IPSA_PLOT_SOLUTION))
        ipsa_document_set(document, id, "solution-at", ipsa_number_exact((double)n).text);
    else
        ipsa_document_unset(document, id, "solution-at");
    return document;
}

static void job_free(IpsaExportJob *job)
{
    ipsa_document_free(job->document);
    ipsa_snapshot_unref(job->snapshot);
    g_clear_pointer(&job->grid, ipsa_sweep_grid_unref);
    g_clear_pointer(&job->study, ipsa_study_snapshot_unref);
    g_clear_object(&job->picture);
    g_clear_object(&job->clipping);
    g_free(job->path);
    g_free(job->text);
    g_free(job);
}

static IpsaSubject subject_of(const IpsaExportJob *job)
{
    return (IpsaSubject){job->document, job->snapshot, job->grid, job->study};
}

static GBytes *render_figure(const IpsaExportJob *job, IpsaOutputFormat format,
                             GCancellable *cancellable, GError **error)
{
    const IpsaSubject subject = subject_of(job);
    return ipsa_subject_render(&subject, format, job->path, cancellable, error);
}

static GBytes *render(const IpsaExportJob *job, GCancellable *cancellable, GError **error)
{
    if (job->kind == IPSA_EXPORT_FIGURE)
        return render_figure(job, job->format->output, cancellable, error);
    const IpsaView view = ipsa_view_read(job->document);
    char *text = job->study ? ipsa_study_table_write(job->study, &view.study, job->format->table)
                            : ipsa_table_write(job->snapshot, job->format->table);
    return g_bytes_new_take(text, strlen(text));
}

static gboolean preview_page(IpsaExportJob *job, GCancellable *cancellable, GError **error)
{
    const IpsaSubject subject = subject_of(job);
    g_autoptr(GPtrArray) figures = ipsa_subject_figures(&subject, cancellable);
    if (!figures)
        return !g_cancellable_set_error_if_cancelled(cancellable, error);
    const IpsaView view = ipsa_view_read(job->document);
    job->panels = figures->len;
    const IpsaPage page = ipsa_view_page(&view, job->panels);
    if (!ipsa_page_check(&page, job->format->output == IPSA_OUTPUT_PNG, error))
        return FALSE;

    const double zoom = fmin(job->width / page.size.width, job->height / page.size.height);
    const int width = MAX((int)(zoom * page.size.width), 1);
    const int height = MAX((int)(width * page.size.height / page.size.width), 1);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(surface);
    ipsa_page_paint(&page, (const IpsaFigure *const *)figures->pdata, figures->len, cr, width);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    const size_t stride = (size_t)cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), stride * (size_t)height,
                                   (GDestroyNotify)cairo_surface_destroy, surface);
    job->picture = gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
    return TRUE;
}

static char *describe_iterates(const IpsaSnapshot *snapshot)
{
    guint64 rows = 0;
    for (size_t run = 0; run < snapshot->experiment->run_count; run++)
        rows += snapshot->results[run].steps + 1;
    return g_strdup_printf("%s rows: one for each iterate of each run, with its\nerror and the %s "
                           "coordinates of x and of z.\n\nThe runs are taken again as the file is "
                           "written.",
                           ipsa_number_grouped(rows).text,
                           ipsa_number_grouped(snapshot->experiment->dimension).text);
}

gboolean ipsa_export_preview(IpsaExportJob *job, GCancellable *cancellable, GError **error)
{
    const IpsaView view = ipsa_view_read(job->document);
    if (job->study && job->kind == IPSA_EXPORT_FIGURE &&
        !ipsa_study_figure_check(job->study->experiment, &view, view.figure, error))
        return FALSE;
    if (job->kind == IPSA_EXPORT_FIGURE && job->format->output != IPSA_OUTPUT_CSV)
        return preview_page(job, cancellable, error);
    if (job->kind == IPSA_EXPORT_ITERATES) {
        job->text = describe_iterates(job->snapshot);
        return TRUE;
    }
    g_autoptr(GBytes) contents = render(job, cancellable, error);
    if (!contents)
        return FALSE;
    size_t size, end = 0;
    const char *text = g_bytes_get_data(contents, &size);
    for (int lines = 0; end < size && lines < PREVIEW_LINES; end++)
        lines += text[end] == '\n';
    job->text = g_strdup_printf("%.*s%s", (int)end, text, end < size ? "…" : "");
    return TRUE;
}

gboolean ipsa_export_save(IpsaExportJob *job, GCancellable *cancellable, GError **error)
{
    if (job->kind == IPSA_EXPORT_ITERATES)
        return ipsa_iterates_write(job->snapshot, job->path, cancellable, error);
    g_autoptr(GBytes) contents = render(job, cancellable, error);
    return contents && ipsa_file_replace(job->path, g_bytes_get_data(contents, NULL),
                                         g_bytes_get_size(contents), error);
}

gboolean ipsa_export_copy(IpsaExportJob *job, GCancellable *cancellable, GError **error)
{
    g_autoptr(GBytes) contents = render(job, cancellable, error);
    if (!contents)
        return FALSE;
    if (job->kind != IPSA_EXPORT_FIGURE || job->format->output == IPSA_OUTPUT_TEX ||
        job->format->output == IPSA_OUTPUT_CSV) {
        g_autofree char *text =
            g_strndup(g_bytes_get_data(contents, NULL), g_bytes_get_size(contents));
        job->clipping = gdk_content_provider_new_typed(G_TYPE_STRING, text);
        return TRUE;
    }
    static const char *const types[] = {"image/png", "image/svg+xml", "application/pdf"};
    GdkContentProvider *offers[2] = {
        gdk_content_provider_new_for_bytes(types[job->format->output], contents)};
    /* Few programs take a vector picture from the clipboard, so a PNG goes with it. */
    g_autoptr(GBytes) png = job->format->output == IPSA_OUTPUT_PNG
                                ? NULL
                                : render_figure(job, IPSA_OUTPUT_PNG, cancellable, NULL);
    if (png)
        offers[1] = gdk_content_provider_new_for_bytes(types[IPSA_OUTPUT_PNG], png);
    job->clipping = gdk_content_provider_new_union(offers, png ? 2 : 1);
    return TRUE;
}

static void work_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                           GCancellable *cancellable)
{
    IpsaExportJob *job = data;
    GError *error = NULL;
    if (job->work(job, cancellable, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void ipsa_export_job_start(IpsaExportJob *job, IpsaExportWork work, GObject *source,
                           GCancellable *cancellable, GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(source, cancellable, done, NULL);
    job->work = work;
    g_task_set_task_data(task, job, (GDestroyNotify)job_free);
    ipsa_task_run(task, work_in_thread);
}
