/* What a comma between digits is: a separator, a decimal mark, or a mark of thousands. */
#include <string.h>

#include "preset/import/delimited/grid.h"
#include "preset/import/readers.h"

void ipsa_settle_spaced_names(IpsaGrid *grid)
{
    IpsaTable *table = &grid->table;
    const gboolean spaced = table->separator == ' ';
    if ((!spaced && table->separator != ',') || table->declared)
        return;
    g_autoptr(GRegex) pattern =
        g_regex_new(spaced ? "^-?\\d+,\\d+ +[A-Za-z][^,]*$" : "^[A-Za-z][^,]* -?\\d+,\\d+\\s*$",
                    G_REGEX_RAW, 0, NULL);
    const IpsaRow *example = NULL;
    for (guint i = table->rows->len; i-- > 0;) {
        const IpsaRow *row = ipsa_table_row(table, i);
        const gssize size = row->text.end - row->text.start;
        if (g_regex_match_full(pattern, row->text.start, size, 0, 0, NULL, NULL))
            example = row;
        else if (g_strstr_len(row->text.start, size, ","))
            return;
    }
    if (example)
        table->separator =
            ipsa_request_assume(
                grid->request, IPSA_ASK_DECIMAL_COMMA, spaced,
                "line %u: the cells of “%s” may be parted by the comma, or by a space",
                example->number, ipsa_span_excerpt(example->text).text)
                ? ' '
                : ',';
}

/* What speaks for one column of decimals, where every line could be one number. */
typedef struct {
    guint example;  /* the first row with a comma */
    gboolean zeros; /* a whole number is seldom written 05 */
    gboolean sure;  /* it is never written -0, and a row of two columns never lacks its comma */
} Signs;

/* FALSE unless there are commas, and each line reads as one number with a decimal comma. */
static gboolean find_signs(const IpsaGrid *grid, Signs *signs)
{
    gboolean commas = FALSE;
    for (guint i = grid->first; i < grid->end; i++) {
        const IpsaRow *row = ipsa_table_row(&grid->table, i);
        const IpsaSpan line = ipsa_span_trim(row->text);
        const char *comma = memchr(line.start, ',', ipsa_span_size(line));
        double value;
        if (row->blank)
            continue;
        if (!ipsa_cell_number(line, ',', &value) ||
            (comma && (comma == line.start || !g_ascii_isdigit(comma[1]))) ||
            memchr(line.start, '.', ipsa_span_size(line)))
            return FALSE;
        signs->zeros |= comma && comma[1] == '0' && g_ascii_isdigit(comma[2]);
        /* A short last line may be a file cut short. */
        signs->sure |= comma ? g_str_has_prefix(line.start, "-0,") : i < grid->model;
        signs->example = commas ? signs->example : i;
        commas |= comma != NULL;
    }
    return commas;
}

gboolean ipsa_settle_lone_commas(IpsaGrid *grid, GError **error)
{
    IpsaTable *table = &grid->table;
    Signs signs = {0};
    if (table->separator != ',' || table->declared || grid->indexed || !find_signs(grid, &signs))
        return TRUE;
    const IpsaSurvey header = grid->top > 0 ? ipsa_survey(table, grid->top - 1) : (IpsaSurvey){0};
    const IpsaSpan names = ipsa_table_row(table, MAX(grid->top, 1) - 1)->text;
    /* "Price, in euros" may be one name; and one name may be the title of two columns. */
    const gboolean prose = g_strstr_len(names.start, names.end - names.start, ", ") != NULL;
    const gboolean two =
        (header.cells == 2 || header.width == 2) && !(prose && (signs.sure || signs.zeros));
    const gboolean one = signs.sure || (header.width == 1 && signs.zeros);
    g_autofree char *cause = g_strdup_printf(
        "%s: “%s” is ambiguous: two columns, or one number with a decimal comma",
        ipsa_table_place(table, signs.example, 0).text,
        ipsa_span_excerpt(ipsa_span_trim(ipsa_table_row(table, signs.example)->text)).text);

    const IpsaAnswer answer = grid->request->answers[IPSA_ASK_DECIMAL_COMMA];
    if (!answer && !two && !one && !signs.zeros && header.width != 1)
        return ipsa_request_refuse(grid->request, IPSA_ASK_DECIMAL_COMMA, error, "%s", cause);
    if (!answer && (two || one)
            ? !two
            : ipsa_request_assume(grid->request, IPSA_ASK_DECIMAL_COMMA, TRUE, "%s", cause)) {
        table->separator = ';';
        grid->named = grid->top > 0;
    }
    return TRUE;
}

/* The first cell that reads in one way only decides. Among semicolons, commas are decimal. */
gboolean ipsa_find_decimal_mark(IpsaGrid *grid, GError **error)
{
    const IpsaAnswer answer = grid->request->answers[IPSA_ASK_DECIMAL_COMMA];
    IpsaSpan doubtful = {NULL, NULL};
    guint doubtful_row = 0;
    grid->decimal = answer == IPSA_YES ? ',' : '.';
    for (guint row = grid->first; !answer && row < grid->end; row++) {
        for (IpsaGridCells at = ipsa_grid_cells(grid, row); ipsa_grid_next(grid, &at);) {
            const IpsaSpan cell = at.cells.cell;
            double value;
            if ((grid->table.sheet && !at.cells.quoted) ||
                cell.start + strspn(cell.start, "-0123456789") >= cell.end)
                continue;
            const gboolean point = ipsa_cell_number(cell, '.', &value);
            if (point != ipsa_cell_number(cell, ',', &value)) {
                grid->decimal = point ? '.' : ',';
                return TRUE;
            }
            if (point && !doubtful.start && memchr(cell.start, ',', ipsa_span_size(cell))) {
                doubtful = cell;
                doubtful_row = row;
            }
        }
    }
    if (!doubtful.start)
        return TRUE;
    grid->decimal = ',';
    return grid->table.separator == ';' ||
           ipsa_request_refuse(
               grid->request, IPSA_ASK_DECIMAL_COMMA, error,
               "%s: the comma in “%s” is ambiguous: a decimal comma, or a thousands separator",
               ipsa_table_place(&grid->table, doubtful_row, 0).text,
               ipsa_span_excerpt(doubtful).text);
}
