/* Which columns and rows of a table make the matrix. */
#include <string.h>

#include "base/error.h"
#include "base/limit.h"
#include "preset/import/delimited/grid.h"

/* What a column holds. The counts stop at its first number. */
typedef struct {
    guint words;   /* and dates */
    guint amounts; /* what may be meant as a number: 5 kg, 12%, NA, true */
    gboolean numbers;
    gboolean named;
} Column;

static void count_cell(Column *column, IpsaSpan cell)
{
    const IpsaCellKind kind = ipsa_cell_kind(cell);
    double value;
    if (kind == IPSA_CELL_NUMBER)
        column->numbers = TRUE;
    else if (kind == IPSA_CELL_DATE ||
             (kind == IPSA_CELL_WORD && !g_ascii_isdigit(cell.start[strspn(cell.start, "+-.")]) &&
              !ipsa_cell_truth(cell, &value)))
        column->words++;
    else if (!ipsa_cell_is_missing(cell) || column->amounts == 0)
        column->amounts++;
}

/* A Column for each, from the position 1 on, up to the last that holds anything. */
static GArray *take_census(const IpsaGrid *grid, GError **error)
{
    g_autoptr(GArray) census = g_array_new(FALSE, TRUE, sizeof(Column));
    for (guint row = grid->first; row < grid->end; row++) {
        if (ipsa_table_row(&grid->table, row)->blank)
            continue;
        for (IpsaCells cells = ipsa_table_cells(&grid->table, row); ipsa_cells_next(&cells);) {
            if (cells.column > IPSA_MAX_ENTRIES) {
                g_set_error(error, IPSA_ERROR, IPSA_ERROR_LIMIT, "past the limit of %d columns",
                            IPSA_MAX_ENTRIES);
                return NULL;
            }
            if (cells.column >= census->len)
                g_array_set_size(census, (guint)cells.column + 1);
            Column *column = &g_array_index(census, Column, cells.column);
            if (!column->numbers)
                count_cell(column, cells.cell);
        }
    }
    IpsaCells header = ipsa_table_cells(&grid->table, MAX(grid->top, 1) - 1);
    while (grid->named && ipsa_cells_next(&header) && header.column < census->len)
        g_array_index(census, Column, header.column).named = TRUE;
    return g_steal_pointer(&census);
}

static gboolean is_empty(const Column *column)
{
    return !column->numbers && column->words == 0 && column->amounts == 0;
}

static gboolean is_text(const Column *column)
{
    return !column->numbers && column->words > 0 && column->words >= column->amounts;
}

static gboolean has_index(const IpsaGrid *grid, const Column *column)
{
    const IpsaSurvey first = ipsa_survey(&grid->table, grid->first);
    const IpsaSurvey model = ipsa_survey(&grid->table, grid->model);
    if (grid->request->answers[IPSA_ASK_INDEX])
        return grid->request->answers[IPSA_ASK_INDEX] == IPSA_YES;
    /* One line such as "Total 10" does not make names of the first column. */
    if (grid->first == grid->model && !grid->named && model.cells <= 2)
        return FALSE;
    if (grid->indexed || is_text(column))
        return TRUE;
    if (!first.starts_with_word || !model.starts_with_word)
        return FALSE;
    IpsaCells cells = ipsa_table_cells(&grid->table, grid->first);
    double value;
    return !ipsa_cells_next(&cells) || !ipsa_cell_truth(cells.cell, &value) ||
           ipsa_request_assume(grid->request, IPSA_ASK_INDEX, TRUE,
                               "true and false in the first column may be names, or 1 and 0");
}

/* Names before the numbers and remarks after them are left out; between them, only under a header.
 * Otherwise they are taken, to be refused where they stand. */
static gboolean is_taken(const IpsaGrid *grid, const Column *column, size_t position,
                         gboolean between)
{
    if (is_text(column))
        return !grid->named && (between || grid->first == grid->model);
    if (!is_empty(column))
        return TRUE;
    const IpsaAnswer *answers = grid->request->answers;
    if (!between ||
        !(column->named || answers[IPSA_ASK_EMPTY_AS_ZERO] || answers[IPSA_ASK_SKIP_GAPS]))
        return FALSE;
    return !ipsa_request_assume(grid->request, IPSA_ASK_SKIP_GAPS, TRUE,
                                "%s: the whole column is empty",
                                ipsa_table_place(&grid->table, grid->first, position).text);
}

gboolean ipsa_select_columns(IpsaGrid *grid, GError **error)
{
    g_autoptr(GArray) census = take_census(grid, error);
    if (!census)
        return FALSE;
    const Column *columns = &g_array_index(census, Column, 0);
    size_t start = 1;
    while (start + 1 < census->len && is_empty(&columns[start]))
        start++;
    grid->index_column = start;
    start += has_index(grid, &columns[start]) ? 1 : 0;
    size_t end = census->len;
    while (end > start && (is_empty(&columns[end - 1]) || is_text(&columns[end - 1])))
        end--;
    for (size_t at = start; at < census->len; at++) {
        const gboolean between = at < end && (grid->columns->len > 0 || columns[at].named);
        if (at == grid->index_column || is_taken(grid, &columns[at], at, between))
            g_array_append_val(grid->columns, at);
    }
    return grid->columns->len > 0 ||
           ipsa_fail(error, IPSA_ERROR_SYNTAX, "there are no numbers beside the first column");
}

typedef enum {
    FILLED,
    GAP,        /* it has cells, and those for its numbers are empty */
    BLANK_LINE, /* which is a gap only in a table of one column */
} RowKind;

static RowKind kind_of_row(const IpsaGrid *grid, guint row)
{
    const IpsaTable *table = &grid->table;
    const IpsaRow *line = ipsa_table_row(table, row);
    IpsaGridCells entries = ipsa_grid_cells(grid, row);
    if (!line->blank && (table->separator == ' ' || ipsa_grid_next(grid, &entries)))
        return FILLED;
    while (ipsa_cells_next(&entries.cells))
        continue;
    const size_t width = entries.cells.column;
    if (table->sheet || (width > 1 && width >= ipsa_grid_column(grid, grid->columns->len - 1)))
        return GAP;
    if (!line->blank)
        return FILLED; /* and too short */
    return ipsa_span_is_empty(ipsa_span_trim(line->text)) ? BLANK_LINE : GAP;
}

gboolean ipsa_select_rows(IpsaGrid *grid, GError **error)
{
    const IpsaTable *table = &grid->table;
    const gboolean under_title = !grid->named && (grid->top > 0 || table->sheet);
    guint last = grid->end - 1;
    while (last > grid->model && kind_of_row(grid, last) != FILLED)
        last--;
    /* Blank lines after every row are only the file's spacing. */
    guint blank_lines = 0;
    for (guint row = grid->first; row < last; row++)
        blank_lines += ipsa_table_row(table, row)->blank ? 1 : 0;
    const gboolean lines_count = grid->columns->len == 1 && 2 * blank_lines < last - grid->first;

    gboolean begun = FALSE;
    for (guint row = under_title ? grid->first : grid->top; row < grid->end; row++) {
        const RowKind kind = kind_of_row(grid, row);
        const gboolean inner = begun && row < last;
        begun |= kind == FILLED;
        if (kind == BLANK_LINE && !(inner && lines_count))
            continue;
        if (kind == GAP && inner && !grid->request->answers[IPSA_ASK_SKIP_GAPS])
            return ipsa_request_refuse(grid->request, IPSA_ASK_SKIP_GAPS, error,
                                       "%s: the row is empty",
                                       ipsa_table_place(table, row, 0).text);
        if (kind == FILLED ||
            !ipsa_request_assume(grid->request, IPSA_ASK_SKIP_GAPS, TRUE, "%s: the row is empty",
                                 ipsa_table_place(table, row, 0).text))
            g_array_append_val(grid->rows, row);
    }
    return grid->rows->len > 0 ||
           ipsa_fail(error, IPSA_ERROR_SYNTAX, "there are no numbers beside the first column");
}
