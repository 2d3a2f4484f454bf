/* What GTK 4.8 leaves out of what a screen reader is told. */
#pragma once

#include <gtk/gtk.h>

/* Names a control. In a drop-down it also names the button inside, which is what takes the focus.
 */
void ipsa_name_control(GtkWidget *control, const char *name);

/* Names the first widget of `type` inside one of GTK's controls, or failing that the control. */
void ipsa_name_part(GtkWidget *control, GType type, const char *name);

/* From now on only the visible page of `stack` is read out. Call it once the pages are in. */
void ipsa_mute_hidden_pages(GtkStack *stack);
