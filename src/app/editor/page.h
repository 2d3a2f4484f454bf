/* What the side pages share: a column that scrolls, and ways to bring a part of it into view. */
#pragma once

#include <gtk/gtk.h>

/* `content` is a vertical GtkBox. */
GtkWidget *ipsa_page_new(GtkWidget *content);

/* Brings `widget` into view once it has been laid out. */
void ipsa_page_scroll_to(GtkWidget *widget);

/* Gives `focus` the keyboard now, and scrolls to `widget` if it is on a page. */
void ipsa_page_present(GtkWidget *widget, GtkWidget *focus);
