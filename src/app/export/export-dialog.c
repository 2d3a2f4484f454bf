#include "app/export/export-dialog.h"

#include "app/export/export-form.h"
#include "app/export/export-job.h"
#include "app/widgets/access.h"
#include "app/widgets/chooser.h"
#include "app/widgets/dialog.h"
#include "base/number.h"

#include <adwaita.h>

/* It outlasts the dialog, as the chooser's folder does. */
static const char *preferred_suffix = "png";

#define IPSA_TYPE_EXPORT_DIALOG (ipsa_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(IpsaExportDialog, ipsa_export_dialog, IPSA, EXPORT_DIALOG, AdwWindow)

struct _IpsaExportDialog {
    AdwWindow parent;
    IpsaController *controller;
    IpsaStudyDriver *study;
    IpsaSweepGrid *grid;
    GCancellable *closed;
    GPtrArray *offered; /* of IpsaExportSubject, in the order of the menu */
    const IpsaExportSubject *subject;
    const IpsaExportFormat *format;
    gboolean filling;    /* the menus are being set, not used */
    gboolean previewing; /* one preview is made at a time… */
    gboolean stale;      /* …and this says that another must follow */
    gboolean exporting;
    AdwToast *toast; /* the latest, while it lasts */

    /* From the template. */
    GtkDropDown *subject_menu, *format_menu;
    IpsaExportForm *form;
    AdwToastOverlay *toasts;
    GtkStack *previews;
    GtkPicture *picture;
    GtkLabel *text, *trouble, *caption;
    GtkWidget *copy_button, *save_button;
    GtkSpinner *spinner;
};

G_DEFINE_FINAL_TYPE(IpsaExportDialog, ipsa_export_dialog, ADW_TYPE_WINDOW)

static IpsaModel *model_of(const IpsaExportDialog *dialog)
{
    return ipsa_controller_model(dialog->controller);
}

/* NULL while there are no results. */
static IpsaExportJob *job_new(const IpsaExportDialog *dialog)
{
    IpsaSnapshot *snapshot = ipsa_controller_snapshot(dialog->controller);
    const gboolean of_study = dialog->subject->offered == IPSA_EXPORT_WITH_A_STUDY;
    IpsaStudySnapshot *study = of_study ? ipsa_study_driver_snapshot(dialog->study) : NULL;
    if (!snapshot || (of_study && !study))
        return NULL;
    const IpsaExperiment *experiment = study ? study->experiment : snapshot->experiment;
    if (dialog->grid && dialog->subject->figure == IPSA_PLOT_SWEEP)
        experiment = dialog->grid->experiment;
    IpsaExportJob *job = g_new(IpsaExportJob, 1);
    *job = (IpsaExportJob){
        .kind = dialog->subject->kind,
        .format = dialog->format,
        .document = ipsa_export_document(experiment, ipsa_model_document(model_of(dialog)),
                                         dialog->subject->figure, snapshot->capture.cursor),
        .snapshot = ipsa_snapshot_ref(snapshot),
        .grid = dialog->grid ? ipsa_sweep_grid_ref(dialog->grid) : NULL,
        .study = study ? ipsa_study_snapshot_ref(study) : NULL,
    };
    return job;
}

static void update_buttons(IpsaExportDialog *dialog)
{
    const gboolean ready =
        !dialog->exporting && ipsa_controller_snapshot(dialog->controller) &&
        g_strcmp0(gtk_stack_get_visible_child_name(dialog->previews), "trouble") != 0;
    gtk_widget_set_sensitive(dialog->save_button, ready);
    gtk_widget_set_sensitive(dialog->copy_button,
                             ready && dialog->subject->kind != IPSA_EXPORT_ITERATES);
    gtk_spinner_set_spinning(dialog->spinner, dialog->exporting);
}

static void show_trouble(IpsaExportDialog *dialog, const char *message)
{
    gtk_label_set_text(dialog->trouble, message);
    gtk_label_set_text(dialog->caption, "");
    gtk_stack_set_visible_child_name(dialog->previews, "trouble");
}

static gboolean has_ended(const IpsaExportJob *job)
{
    if (job->study)
        return job->study->done == job->study->count;
    return ipsa_view_read(job->document).figure == IPSA_PLOT_SWEEP
               ? job->grid->done == job->grid->count
               : job->snapshot->state == IPSA_SESSION_ENDED;
}

static void show_caption(IpsaExportDialog *dialog, const IpsaExportJob *job)
{
    const IpsaView view = ipsa_view_read(job->document);
    const IpsaPage page = ipsa_view_page(&view, job->panels);
    const IpsaSize pixels = ipsa_page_size_in(&page, IPSA_UNIT_PIXEL);
    const IpsaSize length = ipsa_page_size_in(&page, IPSA_UNIT_MILLIMETRE);
    g_autoptr(GString) caption = g_string_new(NULL);
    if (job->picture)
        g_string_printf(caption, "%s × %s mm", ipsa_number(length.width, 4).text,
                        ipsa_number(length.height, 4).text);
    if (job->picture && job->format->output == IPSA_OUTPUT_PNG)
        g_string_append_printf(caption, ", %d × %d pixels", (int)pixels.width, (int)pixels.height);
    if (job->picture)
        g_string_append(caption, job->format->output == IPSA_OUTPUT_TEX
                                     ? ", as a pgfplots figure in your document’s font. "
                                 : job->format->output == IPSA_OUTPUT_PDF
                                     ? ". "
                                     : ". Opening the file here restores the experiment. ");
    if (!has_ended(job))
        g_string_append(caption, "Not every run has ended. ");
    if (ipsa_controller_outdated(dialog->controller))
        g_string_append(caption, "These results are from before the latest edit.");
    gtk_label_set_text(dialog->caption, g_strchomp(caption->str));
}

static void refresh(IpsaExportDialog *dialog);

static void on_previewed(GObject *source, GAsyncResult *result, G_GNUC_UNUSED gpointer unused)
{
    IpsaExportDialog *dialog = IPSA_EXPORT_DIALOG(source);
    const IpsaExportJob *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    if (g_cancellable_is_cancelled(dialog->closed))
        return;
    dialog->previewing = FALSE;
    if (g_task_propagate_boolean(G_TASK(result), &error)) {
        gtk_picture_set_paintable(dialog->picture, GDK_PAINTABLE(job->picture));
        gtk_label_set_text(dialog->text, job->text ? job->text : "");
        gtk_stack_set_visible_child_name(dialog->previews, job->picture ? "picture" : "text");
        show_caption(dialog, job);
        if (job->picture)
            ipsa_export_form_set_panels(dialog->form, job->panels);
    } else {
        show_trouble(dialog, error->message);
    }
    update_buttons(dialog);
    if (dialog->stale)
        refresh(dialog);
}

static void refresh(IpsaExportDialog *dialog)
{
    dialog->stale = TRUE;
    if (dialog->previewing || g_cancellable_is_cancelled(dialog->closed))
        return;
    IpsaExportJob *job = job_new(dialog);
    if (!job) {
        show_trouble(dialog, "There are no results to export yet.");
        update_buttons(dialog);
        return;
    }
    GtkWidget *room = GTK_WIDGET(dialog->previews);
    job->width = MAX(gtk_widget_get_width(room), 8) * gtk_widget_get_scale_factor(room);
    job->height = MAX(gtk_widget_get_height(room), 8) * gtk_widget_get_scale_factor(room);
    dialog->previewing = TRUE;
    dialog->stale = FALSE;
    ipsa_export_job_start(job, ipsa_export_preview, G_OBJECT(dialog), dialog->closed, on_previewed);
}

static void alert(IpsaExportDialog *dialog, const char *message)
{
    AdwMessageDialog *alert = ipsa_alert_new(GTK_WINDOW(dialog), "Could Not Export", message);
    adw_message_dialog_add_response(alert, "close", "_Close");
    gtk_window_present(GTK_WINDOW(alert));
}

static void on_exported(GObject *source, GAsyncResult *result, G_GNUC_UNUSED gpointer unused)
{
    IpsaExportDialog *dialog = IPSA_EXPORT_DIALOG(source);
    const IpsaExportJob *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    if (g_cancellable_is_cancelled(dialog->closed))
        return;
    dialog->exporting = FALSE;
    update_buttons(dialog);
    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        alert(dialog, error->message);
        return;
    }
    if (job->clipping)
        gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(dialog)), job->clipping);
    g_autofree char *name = job->path ? g_filename_display_basename(job->path) : NULL;
    g_autofree char *message =
        name ? g_markup_printf_escaped("Saved %s", name) : g_strdup("Copied");
    if (dialog->toast)
        adw_toast_dismiss(dialog->toast);
    g_set_weak_pointer(&dialog->toast, adw_toast_new(message));
    adw_toast_overlay_add_toast(dialog->toasts, dialog->toast);
}

static void start_export(IpsaExportDialog *dialog, IpsaExportJob *job, IpsaExportWork work)
{
    dialog->exporting = TRUE;
    update_buttons(dialog);
    ipsa_export_job_start(job, work, G_OBJECT(dialog), dialog->closed, on_exported);
}

static void on_copy(IpsaExportDialog *dialog)
{
    IpsaExportJob *job = job_new(dialog);
    if (job)
        start_export(dialog, job, ipsa_export_copy);
}

/* A name that ends as another of the subject's formats chooses that one. */
static void on_path_chosen(GtkWidget *asker, const char *chosen)
{
    IpsaExportDialog *dialog = IPSA_EXPORT_DIALOG(asker);
    if (!chosen || g_cancellable_is_cancelled(dialog->closed))
        return;
    const IpsaExportFormat *format = ipsa_export_format_of(dialog->subject->kind, chosen);
    g_autofree char *path = g_strdup(chosen);
    if (!format) {
        format = dialog->format;
        g_free(path);
        path = g_strconcat(chosen, ".", format->suffix, NULL);
        if (g_file_test(path, G_FILE_TEST_EXISTS)) {
            g_autofree char *name = g_filename_display_basename(path);
            g_autofree char *message = g_strdup_printf(
                "%s exists already. Choose it by its full name to replace it.", name);
            alert(dialog, message);
            return;
        }
    }
    IpsaExportJob *job = job_new(dialog);
    if (!job)
        return;
    job->format = format;
    job->path = g_steal_pointer(&path);
    start_export(dialog, job, ipsa_export_save);
}

static void on_save(IpsaExportDialog *dialog)
{
    const char *suffix = dialog->format->suffix;
    g_autofree char *name = g_strconcat(dialog->subject->stem, ".", suffix, NULL);
    const IpsaFileFilter filters[] = {{dialog->format->title, suffix}, {"All Files", NULL}, {0}};
    ipsa_choose_file(GTK_WIDGET(dialog), &(IpsaChooser){"Export To", name, NULL, filters},
                     on_path_chosen);
}

static void show_format(IpsaExportDialog *dialog)
{
    ipsa_export_form_offer_svg_text(dialog->form, dialog->subject->kind == IPSA_EXPORT_FIGURE &&
                                                      dialog->format->output == IPSA_OUTPUT_SVG);
    refresh(dialog);
}

static void show_subject(IpsaExportDialog *dialog)
{
    const IpsaExportSubject *subject = dialog->subject;
    const IpsaExportFormat *formats = ipsa_export_formats(subject->kind);
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    dialog->format = formats;
    for (const IpsaExportFormat *each = formats; each->title; each++) {
        gtk_string_list_append(titles, each->title);
        if (g_str_equal(each->suffix, preferred_suffix))
            dialog->format = each;
    }
    dialog->filling = TRUE;
    gtk_drop_down_set_model(dialog->format_menu, G_LIST_MODEL(titles));
    gtk_drop_down_set_selected(dialog->format_menu, (guint)(dialog->format - formats));
    dialog->filling = FALSE;
    gtk_widget_set_sensitive(GTK_WIDGET(dialog->form), subject->kind == IPSA_EXPORT_FIGURE);
    ipsa_export_form_show(dialog->form, model_of(dialog), subject->figure);
    show_format(dialog);
}

static void on_subject_chosen(IpsaExportDialog *dialog)
{
    if (dialog->filling)
        return;
    dialog->subject = dialog->offered->pdata[gtk_drop_down_get_selected(dialog->subject_menu)];
    show_subject(dialog);
}

static void on_format_chosen(IpsaExportDialog *dialog)
{
    if (dialog->filling)
        return;
    dialog->format = ipsa_export_formats(dialog->subject->kind) +
                     gtk_drop_down_get_selected(dialog->format_menu);
    if (dialog->subject->kind == IPSA_EXPORT_FIGURE)
        preferred_suffix = dialog->format->suffix;
    show_format(dialog);
}

static void offer_subjects(IpsaExportDialog *dialog, IpsaExportKind kind, IpsaPlot figure)
{
    const IpsaView view = ipsa_view_read(ipsa_model_document(model_of(dialog)));
    const gboolean two = view.quantities[1] != NULL;
    const gboolean holds[] = {[IPSA_EXPORT_ALWAYS] = TRUE,
                              [IPSA_EXPORT_WITH_ONE_QUANTITY] = !two,
                              [IPSA_EXPORT_WITH_TWO_QUANTITIES] = two,
                              [IPSA_EXPORT_WITH_A_SWEEP] = dialog->grid != NULL,
                              [IPSA_EXPORT_WITH_A_STUDY] =
                                  ipsa_study_driver_snapshot(dialog->study) != NULL};
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    guint chosen = 0;
    for (const IpsaExportSubject *each = ipsa_export_subjects; each->title; each++) {
        if (!holds[each->offered])
            continue;
        if (each->kind == kind && each->figure == figure)
            chosen = dialog->offered->len;
        gtk_string_list_append(titles, each->title);
        g_ptr_array_add(dialog->offered, (gpointer)each);
    }
    dialog->subject = dialog->offered->pdata[chosen];
    gtk_drop_down_set_model(dialog->subject_menu, G_LIST_MODEL(titles));
    gtk_drop_down_set_selected(dialog->subject_menu, chosen);
}

GtkWindow *ipsa_export_dialog_present(GtkWindow *parent, IpsaStudyDriver *study,
                                      IpsaSweepGrid *grid, IpsaExportKind kind, IpsaPlot figure)
{
    IpsaExportDialog *dialog = g_object_new(IPSA_TYPE_EXPORT_DIALOG, NULL);
    ipsa_dialog_attach(GTK_WINDOW(dialog), parent);
    IpsaController *controller = ipsa_study_driver_controller(study);
    dialog->controller = g_object_ref(controller);
    dialog->study = g_object_ref(study);
    dialog->grid = grid ? ipsa_sweep_grid_ref(grid) : NULL;
    offer_subjects(dialog, kind, figure);
    show_subject(dialog);
    g_signal_connect_object(controller, "snapshot", G_CALLBACK(refresh), dialog, G_CONNECT_SWAPPED);
    g_signal_connect_object(study, "changed", G_CALLBACK(refresh), dialog, G_CONNECT_SWAPPED);
    g_signal_connect_object(model_of(dialog), "changed", G_CALLBACK(refresh), dialog,
                            G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
    return GTK_WINDOW(dialog);
}

void ipsa_export_dialog_offer_zoom(GtkWindow *window, IpsaPlot plot, const IpsaLimits *zoom)
{
    if (zoom)
        ipsa_export_form_offer_zoom(IPSA_EXPORT_DIALOG(window)->form, plot, *zoom);
}

static void ipsa_export_dialog_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    IpsaExportDialog *dialog = IPSA_EXPORT_DIALOG(widget);
    GtkWidget *room = GTK_WIDGET(dialog->previews);
    const int before[] = {gtk_widget_get_width(room), gtk_widget_get_height(room)};
    GTK_WIDGET_CLASS(ipsa_export_dialog_parent_class)
        ->size_allocate(widget, width, height, baseline);
    if (ipsa_controller_snapshot(dialog->controller) &&
        (before[0] != gtk_widget_get_width(room) || before[1] != gtk_widget_get_height(room)))
        refresh(dialog);
}

static void on_closed(IpsaExportDialog *dialog)
{
    g_cancellable_cancel(dialog->closed);
}

static void ipsa_export_dialog_finalize(GObject *object)
{
    IpsaExportDialog *dialog = IPSA_EXPORT_DIALOG(object);
    g_clear_weak_pointer(&dialog->toast);
    g_clear_object(&dialog->controller);
    g_clear_object(&dialog->study);
    g_ptr_array_unref(dialog->offered);
    g_clear_object(&dialog->closed);
    g_clear_pointer(&dialog->grid, ipsa_sweep_grid_unref);
    G_OBJECT_CLASS(ipsa_export_dialog_parent_class)->finalize(object);
}

static void ipsa_export_dialog_class_init(IpsaExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ipsa_export_dialog_finalize;
    widget_class->size_allocate = ipsa_export_dialog_size_allocate;
    g_type_ensure(IPSA_TYPE_EXPORT_FORM);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/ipsa/Studio/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, subject_menu);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, format_menu);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, toasts);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, previews);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, picture);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, text);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, trouble);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, caption);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, copy_button);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, save_button);
    gtk_widget_class_bind_template_child(widget_class, IpsaExportDialog, spinner);
    gtk_widget_class_bind_template_callback(widget_class, on_subject_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_format_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void ipsa_export_dialog_init(IpsaExportDialog *dialog)
{
    dialog->filling = TRUE;
    dialog->offered = g_ptr_array_new();
    dialog->closed = g_cancellable_new();
    gtk_widget_init_template(GTK_WIDGET(dialog));
    ipsa_name_control(GTK_WIDGET(dialog->subject_menu), "What to Export");
    ipsa_name_control(GTK_WIDGET(dialog->format_menu), "Format");
    ipsa_name_control(GTK_WIDGET(dialog->picture), "Preview");
    ipsa_mute_hidden_pages(dialog->previews);
    g_signal_connect(dialog, "unrealize", G_CALLBACK(on_closed), NULL);
}
