/* Private to the reader of delimited text: a text cut into rows, and rows into cells. */
#pragma once

#include "preset/text.h"

typedef struct {
    IpsaSpan text;  /* more than a line, if a quoted cell holds a line break */
    guint number;   /* of its first line in the file, from 1 */
    gboolean blank; /* there is nothing in any cell */
} IpsaRow;

typedef struct {
    GArray *rows;      /* of IpsaRow: all but the comments */
    char separator;    /* ' ' stands for any run of white space */
    gboolean declared; /* by a line `sep=;`, not found by looking */
    gboolean sheet;    /* the text stands for a workbook's sheet */
} IpsaTable;

/* Finds the rows, and the separator if it is declared. */
gboolean ipsa_table_init(IpsaTable *table, const char *text, GError **error);
void ipsa_table_clear(IpsaTable *table);

static inline const IpsaRow *ipsa_table_row(const IpsaTable *table, guint index)
{
    return &g_array_index(table->rows, IpsaRow, index);
}

typedef struct {
    char text[48];
} IpsaTablePlace;

/* "line 3, column 2" or "cell B3"; with a `column` of 0, "line 3" or "row 3". */
IpsaTablePlace ipsa_table_place(const IpsaTable *table, guint index, size_t column);

typedef struct {
    IpsaSpan rest;
    char separator;
    gboolean ended;
    IpsaSpan cell; /* trimmed, without its quotes, and never empty */
    gboolean quoted;
    size_t column; /* of `cell`, from 1, counting the empty cells; at the end, the row's width */
} IpsaCells;

IpsaCells ipsa_table_cells(const IpsaTable *table, guint index);

/* Moves to the next cell that is not empty; FALSE at the end of the row. */
gboolean ipsa_cells_next(IpsaCells *cells);
