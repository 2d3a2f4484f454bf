/* Keeps the children of a box in step with a list of ids. A child whose id stays is not touched,
 * so its focus, cursor and text stay too. */
#pragma once

#include <gtk/gtk.h>

/* The child for `id`, or NULL to leave it out for now. */
typedef GtkWidget *(*IpsaRowMaker)(GtkWidget *owner, const char *id);

/* `ids` are distinct strings. If the child with the focus goes, the focus moves to `owner`. */
void ipsa_rows_sync(GtkBox *box, const GPtrArray *ids, IpsaRowMaker make, GtkWidget *owner);

/* Declares `child` and loops over the children of `parent`. */
#define IPSA_FOR_CHILDREN(child, parent)                                                           \
    for (GtkWidget * (child) = gtk_widget_get_first_child(GTK_WIDGET(parent)); (child);            \
         (child) = gtk_widget_get_next_sibling(child))
