#include "app/application.h"

#include "app/files/store.h"
#include "app/help/help.h"
#include "app/window.h"
#include "engine/runtime.h"
#include "experiment/threads/worker.h"

#include <glib-unix.h>

static const double patience = 0.25; /* seconds, for cancelled workers to end */

static gboolean on_termination(gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    /* The one last used closes last, and is the one remembered. */
    for (GList *each = g_list_last(windows); each; each = each->prev)
        if (IPSA_IS_WINDOW(each->data))
            ipsa_window_abandon(each->data);
    return G_SOURCE_CONTINUE;
}

static void on_new_window(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *nothing,
                          gpointer application)
{
    ipsa_window_show_new(application);
}

static void on_style(GSimpleAction *action, GVariant *choice, G_GNUC_UNUSED gpointer application)
{
    const char *name = g_variant_get_string(choice, NULL);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       g_str_equal(name, "light")  ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                       : g_str_equal(name, "dark") ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                   : ADW_COLOR_SCHEME_DEFAULT);
    g_simple_action_set_state(action, choice);
}

static const GActionEntry actions[] = {
    {.name = "new-window", .activate = on_new_window},
    {.name = "style", .parameter_type = "s", .state = "'system'", .change_state = on_style},
};

static void on_startup(GtkApplication *application)
{
    gtk_window_set_default_icon_name(IPSA_APP_ID);
    /* Without this, GTK 4.8 cuts the top off the tallest letters at some positions. */
    g_object_set(gtk_settings_get_default(), "gtk-hint-font-metrics", TRUE, NULL);
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    gtk_application_set_accels_for_action(application, "app.new-window",
                                          (const char *[]){"<Control><Shift>n", NULL});
    ipsa_help_install(application);
    g_unix_signal_add(SIGINT, on_termination, application);
    g_unix_signal_add(SIGTERM, on_termination, application);
    g_unix_signal_add(SIGHUP, on_termination, application);
}

static void on_activate(GtkApplication *application)
{
    ipsa_window_show_last(application);
}

static void on_open(GtkApplication *application, GFile **files, int count)
{
    for (int i = 0; i < count; i++) {
        g_autofree char *uri = g_file_get_uri(files[i]);
        const char *path = g_file_peek_path(files[i]);
        ipsa_window_show(application, path ? path : uri);
    }
}

static int on_options(G_GNUC_UNUSED GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("ipsa-studio %s\n", IPSA_VERSION);
    return EXIT_SUCCESS;
}

AdwApplication *ipsa_application_new(void)
{
    ipsa_runtime_init();
    /* A write past the size limit of files is then an error like any other. */
    signal(SIGXFSZ, SIG_IGN);
    /* The plots arrive as finished pictures, so OpenGL has little to gain. Where it is emulated it
     * is three times slower, and only looking for it loads a compiler. */
    if (!g_getenv("GSK_RENDERER")) {
        g_setenv("GSK_RENDERER", "cairo", TRUE);
        if (gtk_check_version(4, 16, 0) == NULL)
            g_setenv("GDK_DISABLE", "gl,vulkan", FALSE);
        else
            g_setenv("GDK_DEBUG", "gl-disable", FALSE);
    }
    g_set_application_name("IPSA Studio");

    AdwApplication *adwaita =
        adw_application_new(IPSA_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
    GApplication *application = G_APPLICATION(adwaita);
    g_application_set_option_context_parameter_string(application, "[FILE...]");
    g_application_set_option_context_summary(
        application, "Opens each preset, or figure exported from one, in a window and runs it.");
    g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                  "Print the version", NULL);
    g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
    g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
    g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
    return adwaita;
}

int ipsa_application_finish(int status)
{
    ipsa_store_flush();
    if (!ipsa_workers_wait(patience))
        _exit(status);
    return status;
}
