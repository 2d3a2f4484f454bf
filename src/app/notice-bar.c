#include "app/notice-bar.h"

#include "app/widgets/menu.h"
#include "app/wording.h"
#include "base/number.h"
#include "engine/tolerance.h"

#include <adwaita.h>

enum { MOST_LISTED = 20 };

#define IPSA_TYPE_NOTICE_BAR (ipsa_notice_bar_get_type())
G_DECLARE_FINAL_TYPE(IpsaNoticeBar, ipsa_notice_bar, IPSA, NOTICE_BAR, AdwBin)

struct _IpsaNoticeBar {
    AdwBin parent;
    IpsaController *controller;
    GtkImage *icon;
    GtkLabel *message;
    GtkLabel *more;
    GtkLabel *solution;
    GtkPopover *popover;
    GtkBox *details;
};

G_DEFINE_FINAL_TYPE(IpsaNoticeBar, ipsa_notice_bar, ADW_TYPE_BIN)

static const char *experiment_text(IpsaNoticeBar *bar, const char *key)
{
    const IpsaDocument *document = ipsa_model_document(ipsa_controller_model(bar->controller));
    return ipsa_section_get(ipsa_document_first(document, IPSA_SECTION_EXPERIMENT), key);
}

static char *reason_of(const IpsaSnapshot *snapshot, size_t run)
{
    return ipsa_reword(snapshot->experiment->document, snapshot->results[run].reason);
}

static char *solution_in_brief(const IpsaSnapshot *snapshot)
{
    if (!snapshot)
        return g_strdup("");
    if (snapshot->experiment->solution)
        return g_strdup("Solution given");
    if (!snapshot->reference)
        return g_strdup(snapshot->settled ? "Solution not known" : "Finding the solution…");
    switch (snapshot->reference->status) {
    case IPSA_REFERENCE_FOUND:
        if (snapshot->reference->accuracy == 0)
            return g_strdup("Solution found exactly");
        return g_strconcat(snapshot->reference->evidence == IPSA_EVIDENCE_EXTRAPOLATION
                               ? "Solution estimated to "
                               : "Solution found to ",
                           ipsa_number(snapshot->reference->accuracy, 1).text, NULL);
    case IPSA_REFERENCE_NOT_UNIQUE:
        return g_strdup("Solution not unique");
    case IPSA_REFERENCE_NONE:
        return g_strdup("No solution");
    default:
        return g_strdup("Solution not found");
    }
}

static const char *solution_in_full(const IpsaSnapshot *snapshot)
{
    if (snapshot->experiment->solution)
        return "Errors are measured from the solution that the experiment gives.";
    return snapshot->reference ? snapshot->reference->note
                               : "Until the solution is found, the plot shows a residual.";
}

static char *first_trouble(const IpsaSnapshot *snapshot)
{
    for (size_t run = 0; snapshot && run < snapshot->experiment->run_count; run++) {
        if (!snapshot->results[run].reason || snapshot->results[run].timed_out)
            continue;
        g_autofree char *reason = reason_of(snapshot, run);
        return g_strdup_printf("%s: %s", snapshot->experiment->runs[run].label, reason);
    }
    return NULL;
}

static void set_text(GtkLabel *label, const char *text)
{
    g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
    if (!g_str_equal(line, gtk_label_get_text(label)))
        gtk_label_set_text(label, line);
}

static void announce(IpsaNoticeBar *bar, const char *gravity, const char *text)
{
    g_autofree char *icon = g_strdup_printf("dialog-%s-symbolic", gravity);
    set_text(bar->message, text);
    if (gtk_widget_has_css_class(GTK_WIDGET(bar), gravity))
        return;
    gtk_widget_set_css_classes(GTK_WIDGET(bar), (const char *[]){gravity, NULL});
    gtk_image_set_from_icon_name(bar->icon, icon);
}

static void announce_wait(IpsaNoticeBar *bar, const char *work)
{
    const int seconds = (int)ipsa_controller_waited(bar->controller);
    g_autofree char *timed = g_strdup_printf("%s %d s", work, seconds);
    announce(bar, "information", seconds > 0 ? timed : work);
}

/* A schedule outside the theorems' range is often the point of an experiment, and the table's badge
 * shows it, so that warning is only counted. */
static const IpsaDiagnostic *gravest(IpsaNoticeBar *bar, const GPtrArray *diagnostics)
{
    const IpsaDocument *document = ipsa_model_document(ipsa_controller_model(bar->controller));
    const IpsaDiagnostic *found = ipsa_diagnostics_first_error(diagnostics);
    for (guint i = 0; !found && i < diagnostics->len; i++) {
        const IpsaDiagnostic *warning = diagnostics->pdata[i];
        const IpsaSection *section = ipsa_document_section(document, warning->section);
        if (!section || section->type != IPSA_SECTION_RUN || !warning->key ||
            g_ascii_tolower(warning->key[0]) == 'x')
            found = warning;
    }
    return found;
}

/* NULL unless the document is yet to be filled in. */
static const char *next_thing_to_do(IpsaNoticeBar *bar)
{
    const IpsaDocument *document = ipsa_model_document(ipsa_controller_model(bar->controller));
    if (!ipsa_document_first(document, IPSA_SECTION_UPPER) &&
        !ipsa_document_first(document, IPSA_SECTION_LOWER))
        return "Add a term to the upper or the lower level, with + on the Problem page.";
    return ipsa_document_first(document, IPSA_SECTION_RUN) ? NULL
                                                           : "Add a run, with + on the Runs page.";
}

/* Returns whether the message is one of the diagnostics. */
static gboolean update_message(IpsaNoticeBar *bar, const IpsaSnapshot *snapshot)
{
    const IpsaDiagnostic *diagnostic = gravest(bar, ipsa_controller_diagnostics(bar->controller));
    const gboolean error = diagnostic && diagnostic->severity == IPSA_SEVERITY_ERROR;
    const char *notes = experiment_text(bar, "notes");
    g_autofree char *trouble = first_trouble(snapshot);
    g_autofree char *caveat =
        snapshot ? ipsa_tolerance_caveat(snapshot->experiment->problem) : NULL;
    if (ipsa_controller_loading(bar->controller)) {
        announce_wait(bar, "Setting up the problem…");
    } else if (!error && ipsa_controller_outdated(bar->controller)) {
        announce(bar, "warning", "Stopped before the problem was set up. Press Run to go on.");
    } else if (!error && ipsa_controller_waited(bar->controller) >= 1) {
        announce_wait(bar, "Preparing the first steps…");
    } else if (!error && trouble) {
        announce(bar, "warning", trouble);
    } else if (diagnostic) {
        g_autofree char *text = ipsa_diagnostic_format(diagnostic, NULL);
        announce(bar, error ? "error" : "warning", text);
        return TRUE;
    } else if (snapshot && next_thing_to_do(bar)) {
        announce(bar, "information", next_thing_to_do(bar));
    } else if (snapshot && snapshot->reference && !snapshot->solution) {
        announce(bar, "warning", snapshot->reference->note);
    } else if (caveat) {
        announce(bar, "information", caveat);
    } else {
        announce(bar, "information", notes && *notes ? notes : "Every edit runs by itself.");
    }
    return FALSE;
}

static void update(IpsaNoticeBar *bar)
{
    const IpsaSnapshot *snapshot = ipsa_controller_snapshot(bar->controller);
    const gboolean one_shown = update_message(bar, snapshot);
    const guint others = ipsa_controller_diagnostics(bar->controller)->len - (one_shown ? 1 : 0);
    g_autofree char *more = one_shown
                                ? g_strdup_printf("and %u more", others)
                                : g_strdup_printf("%u warning%s", others, others > 1 ? "s" : "");
    set_text(bar->more, more);
    gtk_widget_set_visible(GTK_WIDGET(bar->more), others > 0);

    g_autofree char *solution = solution_in_brief(snapshot);
    const gboolean outdated = snapshot && ipsa_controller_outdated(bar->controller);
    set_text(bar->solution, outdated ? "Showing the last good plot" : solution);
}

static GtkWidget *paragraph(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 66, NULL);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

static void add_topic(IpsaNoticeBar *bar, const char *heading, const char *text)
{
    if (!text || !*text)
        return;
    gtk_box_append(bar->details, paragraph(heading, "heading"));
    gtk_box_append(bar->details, paragraph(text, NULL));
}

static void add_diagnostic(IpsaNoticeBar *bar, const IpsaDiagnostic *diagnostic)
{
    g_autofree char *text = ipsa_diagnostic_format(diagnostic, NULL);
    GtkWidget *button = gtk_button_new();
    gtk_button_set_child(
        GTK_BUTTON(button),
        paragraph(text, diagnostic->severity == IPSA_SEVERITY_ERROR ? "error" : "warning"));
    gtk_widget_add_css_class(button, "flat");
    gtk_widget_set_tooltip_text(button, "Go to the Field");
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(us)", diagnostic->section,
                                     diagnostic->key ? diagnostic->key : "");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.reveal");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(gtk_popover_popdown), bar->popover);
    gtk_box_append(bar->details, button);
}

static void fill_details(IpsaNoticeBar *bar)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(bar->details)));)
        gtk_box_remove(bar->details, child);
    const GPtrArray *diagnostics = ipsa_controller_diagnostics(bar->controller);
    for (guint i = 0; i < MIN(diagnostics->len, MOST_LISTED); i++)
        add_diagnostic(bar, diagnostics->pdata[i]);

    const IpsaSnapshot *snapshot = ipsa_controller_snapshot(bar->controller);
    for (size_t run = 0; snapshot && run < snapshot->experiment->run_count; run++) {
        g_autofree char *reason = reason_of(snapshot, run);
        add_topic(bar, snapshot->experiment->runs[run].label, reason);
    }
    const char *notes = experiment_text(bar, "notes");
    add_topic(bar, "Notes", notes ? notes : "None yet. Write them on the Problem page.");
    add_topic(bar, "Source", experiment_text(bar, "source"));
    add_topic(bar, "Reference Solution", snapshot ? solution_in_full(snapshot) : NULL);
}

GtkWidget *ipsa_notice_bar_new(IpsaController *controller)
{
    IpsaNoticeBar *bar = g_object_new(IPSA_TYPE_NOTICE_BAR, NULL);
    bar->controller = controller;
    const GCallback callback = G_CALLBACK(update);
    g_signal_connect_object(controller, "diagnostics", callback, bar, G_CONNECT_SWAPPED);
    g_signal_connect_object(controller, "loading", callback, bar, G_CONNECT_SWAPPED);
    g_signal_connect_object(controller, "waiting", callback, bar, G_CONNECT_SWAPPED);
    g_signal_connect_object(controller, "snapshot", callback, bar, G_CONNECT_SWAPPED);
    g_signal_connect_object(controller, "experiment", callback, bar, G_CONNECT_SWAPPED);
    return GTK_WIDGET(bar);
}

static void ipsa_notice_bar_class_init(IpsaNoticeBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_css_name(widget_class, "noticebar");
    gtk_widget_class_set_template_from_resource(widget_class, "/org/ipsa/Studio/notice-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, icon);
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, message);
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, more);
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, solution);
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, popover);
    gtk_widget_class_bind_template_child(widget_class, IpsaNoticeBar, details);
    gtk_widget_class_bind_template_callback(widget_class, fill_details);
}

static void ipsa_notice_bar_init(IpsaNoticeBar *bar)
{
    gtk_widget_init_template(GTK_WIDGET(bar));
    ipsa_menu_stretch_child(GTK_MENU_BUTTON(adw_bin_get_child(ADW_BIN(bar))));
}
