/* Finds a card or a field on a side page. */
#pragma once

#include "preset/document.h"

#include <gtk/gtk.h>

/* Goes to the field of `key`, or failing that to the section's card, if `page` shows it. */
void ipsa_page_reveal(GtkWidget *page, IpsaSectionId id, const char *key);
