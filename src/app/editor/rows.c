#include "app/editor/rows.h"

static const char ID[] = "ipsa-row-id";

/* NULL if there is no such child. */
static GtkWidget *find_row(GtkBox *box, const char *id)
{
    IPSA_FOR_CHILDREN (child, box)
        if (g_str_equal(g_object_get_data(G_OBJECT(child), ID), id))
            return child;
    return NULL;
}

static gboolean is_listed(const GPtrArray *ids, const char *id)
{
    for (guint i = 0; i < ids->len; i++)
        if (g_str_equal(ids->pdata[i], id))
            return TRUE;
    return FALSE;
}

/* Returns whether one of them had the focus. */
static gboolean remove_unlisted(GtkBox *box, const GPtrArray *ids)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(box));
    gboolean had_focus = FALSE;
    GtkWidget *next = gtk_widget_get_first_child(GTK_WIDGET(box));
    while (next) {
        GtkWidget *child = next;
        next = gtk_widget_get_next_sibling(child);
        if (is_listed(ids, g_object_get_data(G_OBJECT(child), ID)))
            continue;
        GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
        if (focus && gtk_widget_is_ancestor(focus, child)) {
            gtk_root_set_focus(root, NULL);
            had_focus = TRUE;
        }
        gtk_box_remove(box, child);
    }
    return had_focus;
}

void ipsa_rows_sync(GtkBox *box, const GPtrArray *ids, IpsaRowMaker make, GtkWidget *owner)
{
    const gboolean had_focus = remove_unlisted(box, ids);
    GtkWidget *last = NULL;
    for (guint i = 0; i < ids->len; i++) {
        GtkWidget *child = find_row(box, ids->pdata[i]);
        if (!child) {
            child = make(owner, ids->pdata[i]);
            if (!child)
                continue;
            g_object_set_data_full(G_OBJECT(child), ID, g_strdup(ids->pdata[i]), g_free);
            gtk_box_insert_child_after(box, child, last);
        } else if (gtk_widget_get_prev_sibling(child) != last) {
            gtk_box_reorder_child_after(box, child, last);
        }
        last = child;
    }
    /* GTK keeps the old size of a box that gains children while it is hidden. */
    if (!gtk_widget_get_visible(GTK_WIDGET(box)) && ids->len > 0)
        gtk_widget_queue_resize(GTK_WIDGET(box));
    if (had_focus)
        gtk_widget_grab_focus(owner);
}
