/* The window's type and frame, and its ways of telling the user. Its parts are in window-*.c. */
#include "app/window-private.h"

#include "app/files/recent.h"
#include "app/widgets/access.h"
#include "app/widgets/dialog.h"

G_DEFINE_FINAL_TYPE(IpsaWindow, ipsa_window, ADW_TYPE_APPLICATION_WINDOW)

void ipsa_window_toast(IpsaWindow *window, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    g_autoptr(AdwToast) older = g_steal_pointer(&window->toast);
    if (older)
        adw_toast_dismiss(older);
    window->toast = adw_toast_new(markup);
    adw_toast_overlay_add_toast(window->toasts, g_object_ref(window->toast));
}

AdwMessageDialog *ipsa_window_alert(IpsaWindow *window, const char *heading, const char *body)
{
    AdwMessageDialog *dialog = ipsa_alert_new(GTK_WINDOW(window), heading, body);
    adw_message_dialog_add_response(dialog, "close", "_Close");
    return dialog;
}

static char *describe_file(const char *path)
{
    g_autofree char *home = g_strconcat(g_get_home_dir(), G_DIR_SEPARATOR_S, NULL);
    g_autofree char *brief =
        g_str_has_prefix(path, home) ? g_strconcat("~/", path + strlen(home), NULL) : NULL;
    return g_filename_display_name(brief ? brief : path);
}

static void update_title(IpsaWindow *window)
{
    const char *path = ipsa_model_path(window->model);
    g_autofree char *file = path ? describe_file(path) : NULL;
    g_autofree char *title = g_strconcat(ipsa_model_modified(window->model) ? "• " : "",
                                         ipsa_model_title(window->model), NULL);
    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(window))) != 0)
        gtk_window_set_title(GTK_WINDOW(window), title);
    adw_window_title_set_title(window->title, title);
    adw_window_title_set_subtitle(window->title, file);
}

static void on_draft_failed(IpsaWindow *window, const char *cause)
{
    g_autofree char *text = g_strconcat("Edits are not being autosaved. ", cause, NULL);
    ipsa_window_toast(window, text);
}

IpsaController *ipsa_window_controller(IpsaWindow *window)
{
    return window->controller;
}

static void ipsa_window_finalize(GObject *object)
{
    IpsaWindow *window = IPSA_WINDOW(object);
    g_clear_pointer(&window->next, ipsa_opened_free);
    g_clear_object(&window->toast);
    g_object_unref(window->closed);
    g_object_unref(window->draft);
    g_object_unref(window->controller);
    g_object_unref(window->model);
    G_OBJECT_CLASS(ipsa_window_parent_class)->finalize(object);
}

static void ipsa_window_class_init(IpsaWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ipsa_window_finalize;
    g_signal_new("save-ended", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
    g_type_ensure(IPSA_TYPE_SPLIT);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/ipsa/Studio/window.ui");
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, title);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, open);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, split);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, main_area);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, file_bar);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, file_message);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, reload_button);
    gtk_widget_class_bind_template_child(widget_class, IpsaWindow, views);
}

static void ipsa_window_init(IpsaWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    ipsa_name_part(window->open, GTK_TYPE_MENU_BUTTON, "Recent Files");
    g_menu_append_section(window->recent_menu, NULL, ipsa_recent_menu());
    /* So that its dialogs hold up no other window. */
    g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
    gtk_window_group_add_window(group, GTK_WINDOW(window));
    window->closed = g_cancellable_new();
    window->model = g_object_new(IPSA_TYPE_MODEL, NULL);
    window->controller = ipsa_controller_new(window->model);
    window->draft = ipsa_draft_new(window->model, &window->stamp);
    g_signal_connect_object(window->draft, "failed", G_CALLBACK(on_draft_failed), window,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(window->model, "state-changed", G_CALLBACK(update_title), window,
                            G_CONNECT_SWAPPED);
}
