/* Matrices that come into a row from the clipboard or a data file. They are read on another
 * thread, and what cannot be read is reported at the row. */
#pragma once

#include "app/editor/matrix/spec.h"
#include "app/editor/setting-row.h"

/* Sets the row to the table in `text`: from MATLAB, NumPy, LaTeX or a spreadsheet. */
void ipsa_transfer_text(IpsaSettingRow *row, const char *text);
void ipsa_transfer_clipboard(IpsaSettingRow *row);

/* Asks for a data file, and for whatever that leaves to choose, and sets the row to load it. */
void ipsa_transfer_choose_file(IpsaSettingRow *row);

/* Does the same with tables pasted over the row's text, and with files dropped on `target`.
 * Where the form is that of a vector, an image comes as a column. */
void ipsa_transfer_accept(IpsaSettingRow *row, GtkWidget *target, IpsaMatrixForm form);
