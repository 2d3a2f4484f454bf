#include "app/widgets/access.h"

/* What a control is made of is GTK's affair, and differs between versions. NULL if no part fits. */
static GtkWidget *find_part(GtkWidget *widget, GType type)
{
    GtkWidget *found = NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = G_TYPE_CHECK_INSTANCE_TYPE(child, type) ? child : find_part(child, type);
    return found;
}

void ipsa_name_part(GtkWidget *control, GType type, const char *name)
{
    GtkWidget *part = find_part(control, type);
    gtk_accessible_update_property(GTK_ACCESSIBLE(part ? part : control),
                                   GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void ipsa_name_control(GtkWidget *control, const char *name)
{
    /* Later versions of GTK drop the name of a mere container. In a window a role is fixed. */
    if (gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(control)) ==
            GTK_ACCESSIBLE_ROLE_GENERIC &&
        !gtk_widget_get_root(control))
        g_object_set(control, "accessible-role", GTK_ACCESSIBLE_ROLE_GROUP, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, name,
                                   -1);
    if (GTK_IS_DROP_DOWN(control))
        ipsa_name_part(control, GTK_TYPE_BUTTON, name);
}

static void update_pages(GtkStack *stack)
{
    for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(stack)); page;
         page = gtk_widget_get_next_sibling(page))
        gtk_accessible_update_state(GTK_ACCESSIBLE(page), GTK_ACCESSIBLE_STATE_HIDDEN,
                                    page != gtk_stack_get_visible_child(stack), -1);
}

void ipsa_mute_hidden_pages(GtkStack *stack)
{
    g_signal_connect(stack, "notify::visible-child", G_CALLBACK(update_pages), NULL);
    update_pages(stack);
}
