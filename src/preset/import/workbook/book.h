/* Private to the reader of workbooks: the parts of an .xlsx file that all its sheets share. */
#pragma once

#include "preset/import/archive.h"

typedef struct {
    char *name;
    char *part; /* NULL for a chart */
    gboolean hidden;
} IpsaSheet;

/* Starts as all zeros. */
typedef struct {
    IpsaArchive *archive;
    GArray *sheets;      /* of IpsaSheet */
    GPtrArray *strings;  /* to which cells refer by position */
    GArray *date_styles; /* of gboolean: whether each style shows a number as a date or a time */
    gboolean from_1904;  /* it counts days from then, and not from 1900 */
    gboolean stale;      /* it asks for its formulas to be calculated when it is opened */
} IpsaBook;

gboolean ipsa_book_init(IpsaBook *book, IpsaArchive *archive, GError **error);
void ipsa_book_clear(IpsaBook *book);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IpsaBook, ipsa_book_clear)
