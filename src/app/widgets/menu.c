#include "app/widgets/menu.h"

GMenu *ipsa_menu_add_section(GMenu *menu, const char *heading)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, heading, G_MENU_MODEL(section));
    return section;
}

GMenu *ipsa_menu_add_submenu(GMenu *menu, const char *title)
{
    g_autoptr(GMenu) submenu = g_menu_new();
    g_menu_append_submenu(menu, title, G_MENU_MODEL(submenu));
    return submenu;
}

void ipsa_menu_add_command(GMenu *section, const char *title, const char *action, GVariant *target)
{
    g_autoptr(GString) label = g_string_new(title);
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(section, item);
}

void ipsa_menu_add_item(GMenu *section, const char *title, const char *action, const char *target)
{
    g_autofree char *name = g_strconcat("choices.", action, NULL);
    ipsa_menu_add_command(section, title, name, target ? g_variant_new_string(target) : NULL);
}

typedef struct {
    IpsaMenuCall call;
    guint number;
    gpointer data;
} Call;

static void on_call(const Call *made)
{
    made->call(made->data, made->number);
}

void ipsa_menu_add_call(GMenu *section, GSimpleActionGroup *actions, const char *title,
                        guint number, IpsaMenuCall call, gpointer data)
{
    g_auto(GStrv) taken = g_action_group_list_actions(G_ACTION_GROUP(actions));
    g_autofree char *name = g_strdup_printf("call-%u", g_strv_length(taken));
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, NULL);
    Call *made = g_new(Call, 1);
    *made = (Call){call, number, data};
    g_object_set_data_full(G_OBJECT(action), "call", made, g_free);
    g_signal_connect_swapped(action, "activate", G_CALLBACK(on_call), made);
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
    ipsa_menu_add_item(section, title, name, NULL);
}

void ipsa_menu_add_action(GSimpleActionGroup *actions, const char *name, GVariant *state,
                          GCallback activate, gpointer data)
{
    const gboolean choice = g_variant_is_of_type(state, G_VARIANT_TYPE_STRING);
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful(name, choice ? G_VARIANT_TYPE_STRING : NULL, state);
    g_signal_connect(action, "activate", activate, data);
    g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(action));
}

gboolean ipsa_menu_flip(GAction *action)
{
    g_autoptr(GVariant) state = g_action_get_state(action);
    const gboolean on = !g_variant_get_boolean(state);
    g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_boolean(on));
    return on;
}

static void return_focus(gpointer data)
{
    g_autoptr(GtkWidget) popover = data;
    GtkRoot *root = gtk_widget_get_root(popover);
    GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
    if (!focus || gtk_widget_get_visible(popover) || !gtk_widget_is_ancestor(focus, popover))
        return;
    GtkWidget *origin = g_object_get_data(G_OBJECT(popover), "origin");
    gtk_root_set_focus(root, NULL);
    if (!gtk_widget_grab_focus(origin))
        gtk_widget_child_focus(origin, GTK_DIR_TAB_FORWARD);
}

static void on_closed(GtkPopover *popover)
{
    g_idle_add_once(return_focus, g_object_ref(popover));
}

void ipsa_menu_return_focus(GtkPopover *popover, GtkWidget *origin)
{
    g_object_set_data(G_OBJECT(popover), "origin", origin);
    g_signal_connect(popover, "closed", G_CALLBACK(on_closed), NULL);
}

/* GTK may put any number of widgets of its own between the two. */
void ipsa_menu_stretch_child(GtkMenuButton *button)
{
    for (GtkWidget *each = gtk_menu_button_get_child(button); each && each != GTK_WIDGET(button);
         each = gtk_widget_get_parent(each))
        gtk_widget_set_halign(each, GTK_ALIGN_FILL);
}

void ipsa_menu_offer(GtkMenuButton *button, GMenu *menu, GSimpleActionGroup *actions)
{
    gtk_widget_insert_action_group(GTK_WIDGET(button), "choices", G_ACTION_GROUP(actions));
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
    ipsa_menu_return_focus(gtk_menu_button_get_popover(button), GTK_WIDGET(button));
}

typedef struct {
    IpsaMenuFiller fill;
    gpointer data;
} Filling;

static void fill_button(GtkMenuButton *button, gpointer data)
{
    const Filling *filling = data;
    g_autoptr(GMenu) menu = g_menu_new();
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    filling->fill(menu, actions, filling->data);
    ipsa_menu_offer(button, menu, actions);
}

void ipsa_menu_attach(GtkMenuButton *button, IpsaMenuFiller fill, gpointer data)
{
    Filling *filling = g_new(Filling, 1);
    *filling = (Filling){fill, data};
    gtk_menu_button_set_create_popup_func(button, fill_button, filling, g_free);
}
