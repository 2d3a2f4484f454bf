/* Delimited text. The shape and the decimal mark come from the file as a whole. Where two readings
 * remain, the request chooses; without a choice there is a warning if one is far likelier, and
 * otherwise a refusal. */
#include <math.h>

#include "base/error.h"
#include "preset/import/delimited/grid.h"
#include "preset/import/readers.h"

static void clear_grid(IpsaGrid *grid)
{
    ipsa_table_clear(&grid->table);
    g_array_unref(grid->columns);
    g_array_unref(grid->rows);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IpsaGrid, clear_grid)

static gboolean refuse_cell(const IpsaGrid *grid, guint row, const IpsaCells *cells, GError **error)
{
    const IpsaCellKind kind = ipsa_cell_kind(cells->cell);
    const char *why = "is not a number";
    if (kind == IPSA_CELL_NUMBER)
        why = grid->decimal == '.' ? "has a decimal comma, but other numbers have a point"
                                   : "has a decimal point, but other numbers have a comma";
    g_autofree char *cause =
        g_strdup_printf("%s: “%s” %s", ipsa_table_place(&grid->table, row, cells->column).text,
                        ipsa_span_excerpt(cells->cell).text, why);
    const gboolean may_be_header = row == grid->first && row < grid->model && !grid->named &&
                                   !grid->request->answers[IPSA_ASK_HEADER];
    const gboolean may_be_index = cells->column == grid->index_column && grid->columns->len > 1;
    if (kind != IPSA_CELL_NUMBER && (may_be_header || may_be_index))
        return ipsa_request_refuse(grid->request, may_be_header ? IPSA_ASK_HEADER : IPSA_ASK_INDEX,
                                   error, "%s", cause);
    const char *advice = grid->table.sheet
                             ? "; to read a part of the sheet, give a range such as \"B2:D9\""
                             : "; if the line is a heading or a remark, begin it with #";
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "%s%s", cause, kind == IPSA_CELL_WORD ? advice : "");
}

static guint count_entries(const IpsaGrid *grid, guint row)
{
    guint count = 0;
    for (IpsaGridCells entries = ipsa_grid_cells(grid, row); ipsa_grid_next(grid, &entries);)
        count++;
    return count;
}

/* The first row is the measure, so if that is the short one, a longer one is blamed. */
static gboolean refuse_short_row(const IpsaGrid *grid, guint row, GError **error)
{
    const guint first = g_array_index(grid->rows, guint, 0);
    const guint expected = count_entries(grid, first);
    guint count = count_entries(grid, row);
    for (guint i = 1; count == expected && i < grid->rows->len; i++) {
        row = g_array_index(grid->rows, guint, i);
        count = count_entries(grid, row);
    }
    g_autofree char *cause =
        g_strdup_printf("line %u: the row has %u number%s, but the row on line %u has %u",
                        ipsa_table_row(&grid->table, row)->number, count, count == 1 ? "" : "s",
                        ipsa_table_row(&grid->table, first)->number, expected);
    /* Such as a line that gives the size. */
    if (count > expected && !grid->named && grid->rows->len > 2 &&
        row == g_array_index(grid->rows, guint, 1))
        return ipsa_request_refuse(grid->request, IPSA_ASK_HEADER, error, "%s", cause);
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "%s%s", cause,
                     count < expected && row >= grid->model ? "; is the file cut short?" : "");
}

/* Fills the positions from `from` up to `to`, whose cells are empty. */
static gboolean fill(const IpsaGrid *grid, guint row, guint from, guint to, double *values,
                     GError **error)
{
    const IpsaAnswer zero = grid->request->answers[IPSA_ASK_EMPTY_AS_ZERO];
    if (from < to && !zero)
        return ipsa_request_refuse(
            grid->request, IPSA_ASK_EMPTY_AS_ZERO, error, "%s: the cell is empty, or NA",
            ipsa_table_place(&grid->table, row, ipsa_grid_column(grid, from)).text);
    for (guint i = from; i < to; i++)
        values[i] = zero == IPSA_YES ? 0 : NAN;
    return TRUE;
}

static gboolean read_row(const IpsaGrid *grid, guint row, double *values, GError **error)
{
    const gboolean blank = ipsa_table_row(&grid->table, row)->blank;
    IpsaGridCells entries = ipsa_grid_cells(grid, row);
    guint filled = 0;
    while (!blank && ipsa_grid_next(grid, &entries)) {
        const IpsaCells *cells = &entries.cells;
        /* A sheet's own numbers have a point, whatever those in its text have. */
        const char decimal = (char)(grid->table.sheet && !cells->quoted ? '.' : grid->decimal);
        double value;
        if (!ipsa_cell_number(cells->cell, decimal, &value) &&
            !ipsa_cell_truth(cells->cell, &value)) {
            if (ipsa_cell_is_missing(cells->cell))
                continue;
            return refuse_cell(grid, row, cells, error);
        }
        if (!fill(grid, row, filled, entries.position, values, error))
            return FALSE;
        values[entries.position] = value * grid->factor;
        filled = entries.position + 1;
    }
    if (!blank && !grid->table.sheet &&
        entries.cells.column < ipsa_grid_column(grid, grid->columns->len - 1))
        return refuse_short_row(grid, row, error);
    return fill(grid, row, filled, grid->columns->len, values, error);
}

static IpsaMatrix *read_table(const char *text, gboolean sheet, IpsaRequest *request,
                              GError **error)
{
    g_auto(IpsaGrid) grid = {
        .request = request,
        .columns = g_array_new(FALSE, FALSE, sizeof(size_t)),
        .rows = g_array_new(FALSE, FALSE, sizeof(guint)),
        .factor = 1,
    };
    IpsaTable *table = &grid.table;
    if (!ipsa_request_take_answers(request, error) || !ipsa_table_init(table, text, error))
        return NULL;
    table->sheet = sheet;
    if (!table->declared)
        table->separator = (char)(sheet ? ',' : ipsa_find_separator(table));
    table->declared |= sheet;
    ipsa_settle_spaced_names(&grid);
    if (!ipsa_find_numbers(&grid, error) || !ipsa_settle_lone_commas(&grid, error) ||
        !ipsa_settle_header(&grid, error) || !ipsa_select_columns(&grid, error) ||
        !ipsa_select_rows(&grid, error) || !ipsa_find_decimal_mark(&grid, error))
        return NULL;

    g_autoptr(IpsaMatrix) matrix = ipsa_matrix_new(grid.rows->len, grid.columns->len, error);
    for (size_t i = 0; matrix && i < matrix->rows; i++) {
        if (!read_row(&grid, g_array_index(grid.rows, guint, i), matrix->data + i * matrix->cols,
                      error))
            return NULL;
    }
    return g_steal_pointer(&matrix);
}

IpsaMatrix *ipsa_delimited_read(const char *text, IpsaRequest *request, GError **error)
{
    return read_table(text, FALSE, request, error);
}

IpsaMatrix *ipsa_sheet_text_read(const char *text, IpsaRequest *request, GError **error)
{
    return read_table(text, TRUE, request, error);
}
