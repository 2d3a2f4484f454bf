/* Private to the reader of delimited text: where a table's numbers lie, and how they are written.
 */
#pragma once

#include "preset/import/delimited/survey.h"
#include "preset/import/request.h"

typedef struct {
    IpsaTable table;
    IpsaRequest *request;
    guint top;           /* the row below the headings, which may be blank; 0 if there are none */
    guint first;         /* the first row from there on that is not blank */
    guint model;         /* a row of numbers at or near the end */
    guint end;           /* where the notes below the numbers begin, or else the number of rows */
    gboolean named;      /* a heading has a name for every column */
    gboolean indexed;    /* the header shows that the first column names the rows */
    size_t index_column; /* the first that holds anything, from 1 */
    GArray *columns;     /* of size_t, ascending: those that make the matrix */
    GArray *rows;        /* of guint: the same */
    char decimal;
    double factor; /* MATLAB prints `1.0e+03 *` above a matrix */
} IpsaGrid;

/* The stages of reading, in order. */

char ipsa_find_separator(const IpsaTable *table);

/* Lines such as `Firm 1,5` and `1,5 good` may have a comma or a space between their two cells. */
void ipsa_settle_spaced_names(IpsaGrid *grid);

/* Passes over titles, headers of words, and notes. */
gboolean ipsa_find_numbers(IpsaGrid *grid, GError **error);

/* Lines such as 1,5 are two columns of whole numbers, or one column with decimal commas. */
gboolean ipsa_settle_lone_commas(IpsaGrid *grid, GError **error);

/* Decides on a header that has numbers, and on one that is a cell short, as R's is. */
gboolean ipsa_settle_header(IpsaGrid *grid, GError **error);

/* These leave out names, dates, remarks and gaps. */
gboolean ipsa_select_columns(IpsaGrid *grid, GError **error);
gboolean ipsa_select_rows(IpsaGrid *grid, GError **error);

gboolean ipsa_find_decimal_mark(IpsaGrid *grid, GError **error);

/* The cells of a row that lie in the grid's columns. */
typedef struct {
    IpsaCells cells;
    guint position; /* of the cell among those columns */
} IpsaGridCells;

static inline IpsaGridCells ipsa_grid_cells(const IpsaGrid *grid, guint row)
{
    return (IpsaGridCells){ipsa_table_cells(&grid->table, row), 0};
}

static inline size_t ipsa_grid_column(const IpsaGrid *grid, guint position)
{
    return g_array_index(grid->columns, size_t, position);
}

/* Moves to the next of them that is not empty; FALSE at the end of the row. */
static inline gboolean ipsa_grid_next(const IpsaGrid *grid, IpsaGridCells *entries)
{
    while (ipsa_cells_next(&entries->cells)) {
        while (entries->position + 1 < grid->columns->len &&
               ipsa_grid_column(grid, entries->position) < entries->cells.column)
            entries->position++;
        if (ipsa_grid_column(grid, entries->position) == entries->cells.column)
            return TRUE;
    }
    return FALSE;
}
