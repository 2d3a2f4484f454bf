/* Menus that are made as they open, each with actions of its own. */
#pragma once

#include <gtk/gtk.h>

/* `menu` owns these. */
GMenu *ipsa_menu_add_section(GMenu *menu, const char *heading);
GMenu *ipsa_menu_add_submenu(GMenu *menu, const char *title);

/* `title` is plain text, and `target` may be NULL. */
void ipsa_menu_add_item(GMenu *section, const char *title, const char *action, const char *target);

/* The same for an action that is not the menu's own, by its full name. */
void ipsa_menu_add_command(GMenu *section, const char *title, const char *action, GVariant *target);

/* An item that calls `call(data, number)`. */
typedef void (*IpsaMenuCall)(gpointer data, guint number);
void ipsa_menu_add_call(GMenu *section, GSimpleActionGroup *actions, const char *title,
                        guint number, IpsaMenuCall call, gpointer data);

/* One whose `state` is a string takes the chosen string; one with a boolean takes nothing. */
void ipsa_menu_add_action(GSimpleActionGroup *actions, const char *name, GVariant *state,
                          GCallback activate, gpointer data);

/* Turns a boolean action over, since its menu may stay open, and returns the new state. */
gboolean ipsa_menu_flip(GAction *action);

/* GTK 4.8 leaves the focus inside a menu that closes from a submenu, and no key then works. This
 * gives it to `origin`, which must last as long as the popover is in the window. */
void ipsa_menu_return_focus(GtkPopover *popover, GtkWidget *origin);

/* Gives the child of `button` all of its width, where GTK would centre it. */
void ipsa_menu_stretch_child(GtkMenuButton *button);

void ipsa_menu_offer(GtkMenuButton *button, GMenu *menu, GSimpleActionGroup *actions);

/* Has `fill` make the button's menu each time that it opens. */
typedef void (*IpsaMenuFiller)(GMenu *menu, GSimpleActionGroup *actions, gpointer data);
void ipsa_menu_attach(GtkMenuButton *button, IpsaMenuFiller fill, gpointer data);
