/* Asks which matrix of a data file is meant, or which way a table is to be read. */
#pragma once

#include <gtk/gtk.h>

/* Is given the further arguments of `load`, up to NULL. It is not called after Cancel, or once
 * `owner` is gone. */
typedef void (*IpsaImportChosen)(GtkWidget *owner, const char *path, const char *const *words);

/* Among IpsaImportVariable, each of which is a `noun`. */
void ipsa_ask_variable(GtkWidget *owner, const char *path, const char *noun,
                       const GPtrArray *variables, guint likeliest, IpsaImportChosen chosen);

/* Among IpsaImportReading, each shown with its first numbers. */
void ipsa_ask_reading(GtkWidget *owner, const char *path, const char *doubt,
                      const GPtrArray *readings, IpsaImportChosen chosen);
