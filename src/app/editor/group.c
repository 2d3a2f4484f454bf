#include "app/editor/group.h"

#include "app/editor/labels.h"
#include "app/editor/reveal.h"
#include "app/editor/rows.h"
#include "app/widgets/access.h"

/* A long list is made a few cards at a time, between frames. */
enum { CARDS_AT_ONCE = 4 };

struct _IpsaGroup {
    IpsaSectionBox parent;
    const IpsaGroupInfo *info;
    GtkBox *heading;
    GtkWidget *add;
    GtkWidget *empty;
    GtkBox *cards;
    guint made;
    guint idle;
};

G_DEFINE_FINAL_TYPE(IpsaGroup, ipsa_group, IPSA_TYPE_SECTION_BOX)

static void make_more(gpointer data)
{
    IpsaGroup *group = data;
    group->idle = 0;
    ipsa_section_box_refresh(IPSA_SECTION_BOX(group));
}

static GtkWidget *make_card(GtkWidget *owner, const char *id)
{
    IpsaGroup *group = IPSA_GROUP(owner);
    if (group->made++ >= CARDS_AT_ONCE) {
        if (!group->idle)
            group->idle = g_idle_add_once(make_more, group);
        return NULL;
    }
    IpsaPlace place = *IPSA_PLACE_OF(group);
    place.id = (IpsaSectionId)g_ascii_strtoull(id, NULL, 10);
    return group->info->card_new(&place);
}

static void refresh(IpsaSectionBox *view, G_GNUC_UNUSED const IpsaSection *first)
{
    IpsaGroup *group = IPSA_GROUP(view);
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    IPSA_FOR_SECTIONS (section, ipsa_place_document(IPSA_PLACE_OF(view)), group->info->type)
        g_ptr_array_add(ids, g_strdup_printf("%u", section->id));
    group->made = 0;
    ipsa_rows_sync(group->cards, ids, make_card, GTK_WIDGET(group));
    gtk_widget_set_visible(GTK_WIDGET(group->cards), ids->len > 0);
    gtk_widget_set_visible(group->empty, ids->len == 0 && group->info->empty);
    gtk_widget_set_visible(GTK_WIDGET(group->heading), ids->len > 0 || group->info->empty);
}

static void fill(GtkWidget *owner, IpsaChoices *choices)
{
    IPSA_GROUP(owner)->info->list(IPSA_PLACE_OF(owner), choices);
}

static void pick(GtkWidget *owner, const char *choice)
{
    const IpsaGroup *group = IPSA_GROUP(owner);
    const IpsaPlace *place = IPSA_PLACE_OF(owner);
    IpsaDocument *draft = ipsa_model_draft(ipsa_place_model(place));
    const IpsaSectionId id = group->info->add(place, draft, choice);
    ipsa_model_commit(ipsa_place_model(place), draft, owner, NULL);
    ipsa_page_reveal(gtk_widget_get_parent(owner), id, NULL);
}

/* Returns the line that it stands in. */
static GtkBox *add_heading(GtkWidget *box, const char *title)
{
    GtkWidget *heading = ipsa_paragraph_new(NULL, "heading");
    ipsa_paragraph_set_mathematics(heading, title);
    gtk_widget_set_hexpand(heading, TRUE);
    ipsa_name_control(box, gtk_label_get_text(GTK_LABEL(heading)));
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_widget_add_css_class(line, "group-heading");
    gtk_box_append(GTK_BOX(line), heading);
    gtk_box_append(GTK_BOX(box), line);
    return GTK_BOX(line);
}

GtkWidget *ipsa_group_new(IpsaController *controller, const IpsaGroupInfo *info)
{
    static const IpsaPickerActions actions = {fill, pick};
    GtkWidget *widget =
        ipsa_section_box_new(IPSA_TYPE_GROUP, &(IpsaPlace){controller, info->type, 0});
    IpsaGroup *group = IPSA_GROUP(widget);
    group->info = info;
    group->heading = add_heading(widget, info->title);
    if (info->add) {
        group->add = ipsa_picker_new(info->add_name, "list-add-symbolic", &actions, widget);
        gtk_box_append(group->heading, group->add);
    }
    group->empty = ipsa_paragraph_new(NULL, "group-hint dim-label");
    ipsa_paragraph_set_mathematics(group->empty, info->empty);
    gtk_box_append(GTK_BOX(group), group->empty);
    group->cards = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 8));
    gtk_box_append(GTK_BOX(group), GTK_WIDGET(group->cards));
    return widget;
}

GtkWidget *ipsa_titled_new(const char *title, GtkWidget *content)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    add_heading(box, title);
    gtk_box_append(GTK_BOX(box), content);
    return box;
}

static gboolean ipsa_group_grab_focus(GtkWidget *widget)
{
    return IPSA_GROUP(widget)->add && gtk_widget_grab_focus(IPSA_GROUP(widget)->add);
}

static void ipsa_group_dispose(GObject *object)
{
    g_clear_handle_id(&IPSA_GROUP(object)->idle, g_source_remove);
    G_OBJECT_CLASS(ipsa_group_parent_class)->dispose(object);
}

static void ipsa_group_class_init(IpsaGroupClass *class)
{
    G_OBJECT_CLASS(class)->dispose = ipsa_group_dispose;
    GTK_WIDGET_CLASS(class)->grab_focus = ipsa_group_grab_focus;
    IPSA_SECTION_BOX_CLASS(class)->refresh = refresh;
}

static void ipsa_group_init(G_GNUC_UNUSED IpsaGroup *group)
{
}
