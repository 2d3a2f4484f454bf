/* Private to the reader of workbooks: one sheet, as the text that ipsa_sheet_text_read takes. */
#pragma once

#include "preset/import/workbook/book.h"

/* Rows and columns count from 1, and both corners belong to it. */
typedef struct {
    size_t top;
    size_t left;
    size_t bottom;
    size_t right;
} IpsaCellRange;

#define IPSA_WHOLE_SHEET ((IpsaCellRange){1, 1, G_MAXSIZE, G_MAXSIZE})

/* Reads "B2:D9", "$B$2:$D$9" or "B:D". */
gboolean ipsa_cell_range_parse(const char *text, IpsaCellRange *range);

/* The cells outside `range` are left empty. */
char *ipsa_sheet_text(const IpsaBook *book, const IpsaSheet *sheet, IpsaCellRange range,
                      GError **error);
