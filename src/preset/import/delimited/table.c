/* Rows and quotes follow RFC 4180. A quote that it does not allow is an ordinary character. */
#include "preset/import/delimited/table.h"

#include <string.h>

#include "base/error.h"
#include "base/limit.h"

enum { LETTERS = 26 };

/* A spreadsheet's failed cell, such as #N/A or #DIV/0!, must not hide its row as a comment. */
static gboolean is_comment(IpsaSpan line)
{
    if (ipsa_span_is_empty(line))
        return FALSE;
    if (*line.start != '#')
        return *line.start == '%' || g_str_has_prefix(line.start, "//") ||
               g_str_has_prefix(line.start, "```");
    const size_t word = strspn(line.start + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const char after = line.start[1 + word];
    return !(word >= 2 && (after == '!' || after == '?' || line.start[1] == 'N') &&
             (!after || strchr("!?,;\t\r\n", after)));
}

/* The quote that ends the cell which `opening` begins, or NULL. R writes an inner quote as \". */
static const char *closing_quote(const char *opening)
{
    for (const char *at = strchr(opening + 1, '"'); at; at = strchr(at + 1, '"')) {
        if (at[-1] == '\\' && !strchr(",;\t\r\n", at[1]))
            continue;
        if (at[1] != '"')
            return !at[1] || strchr(",;|:", at[1]) || ipsa_text_space(at + 1) ? at : NULL;
        at++;
    }
    return NULL;
}

/* The row that begins at `start`, without a comment after its numbers. */
static IpsaSpan find_row(const char *start)
{
    const char *figure = start + strcspn(start, "0123456789\r\n");
    for (const char *at = start;; at++) {
        at += strcspn(at, "\"#%\r\n");
        if (*at == '"') {
            const char *end = at == start || strchr(",;|: \t", at[-1]) ? closing_quote(at) : NULL;
            at = end ? end : at;
        } else if ((*at != '#' && *at != '%') || (at > figure && g_ascii_isspace(at[-1]) &&
                                                  at[1] == ' ' && g_ascii_isalpha(at[2]))) {
            return (IpsaSpan){start, at};
        }
    }
}

static gboolean is_blank(IpsaSpan row)
{
    row = ipsa_span_trim(row);
    return strspn(row.start, ",;|\" \t") >= ipsa_span_size(row);
}

static gboolean declares_separator(IpsaSpan line)
{
    return ipsa_span_size(line) >= 5 && g_ascii_strncasecmp(line.start, "sep=", 4) == 0 &&
           strchr(",;|: \t", line.start[4]);
}

gboolean ipsa_table_init(IpsaTable *table, const char *text, GError **error)
{
    *table = (IpsaTable){.rows = g_array_new(FALSE, FALSE, sizeof(IpsaRow))};
    gboolean begun = FALSE;
    for (guint number = 1; *text; number++) {
        IpsaSpan line = ipsa_text_line(text);
        if (!begun && declares_separator(line)) {
            table->separator = line.start[4];
            table->declared = TRUE;
        } else if (!is_comment(ipsa_span_trim(line))) {
            if (table->rows->len > 2 * IPSA_MAX_ENTRIES)
                return ipsa_fail(error, IPSA_ERROR_LIMIT, "past the limit of %d rows",
                                 IPSA_MAX_ENTRIES);
            const IpsaSpan span = find_row(text);
            const IpsaRow row = {span, number, is_blank(span)};
            g_array_append_val(table->rows, row);
            begun |= !row.blank;
            for (; line.end < span.end; number++)
                line = ipsa_text_line(ipsa_text_after(line));
        }
        text = ipsa_text_after(line);
    }
    return TRUE;
}

void ipsa_table_clear(IpsaTable *table)
{
    g_clear_pointer(&table->rows, g_array_unref);
}

IpsaTablePlace ipsa_table_place(const IpsaTable *table, guint index, size_t column)
{
    IpsaTablePlace place;
    const guint number = ipsa_table_row(table, index)->number;
    if (column == 0) {
        g_snprintf(place.text, sizeof place.text, "%s %u", table->sheet ? "row" : "line", number);
    } else if (!table->sheet) {
        g_snprintf(place.text, sizeof place.text, "line %u, column %zu", number, column);
    } else {
        g_autoptr(GString) letters = g_string_new(NULL);
        for (; column > 0; column = (column - 1) / LETTERS)
            g_string_prepend_c(letters, (char)('A' + (column - 1) % LETTERS));
        g_snprintf(place.text, sizeof place.text, "cell %s%u", letters->str, number);
    }
    return place;
}

IpsaCells ipsa_table_cells(const IpsaTable *table, guint index)
{
    IpsaSpan row = ipsa_table_row(table, index)->text;
    const IpsaSpan trimmed = ipsa_span_trim(row);
    /* As a row ends in MATLAB. */
    if (table->separator != ';' && !ipsa_span_is_empty(trimmed) && trimmed.end[-1] == ';')
        row.end = trimmed.end - 1;
    return (IpsaCells){.rest = row, .separator = table->separator};
}

static gboolean separates(const IpsaCells *cells, const char *at)
{
    return cells->separator == ' ' ? ipsa_text_space(at) > 0 : *at == cells->separator;
}

static IpsaSpan take_cell(IpsaCells *cells)
{
    const char *start = cells->rest.start;
    const char *at = start;
    while (at < cells->rest.end && *at == ' ' && cells->separator != ' ')
        at++;
    const char *quote = at < cells->rest.end && *at == '"' ? closing_quote(at) : NULL;
    if (quote && quote < cells->rest.end)
        at = quote;
    while (at < cells->rest.end && !separates(cells, at))
        at++;
    cells->ended = at == cells->rest.end;
    cells->rest.start = cells->ended ? at : g_utf8_next_char(at);
    return ipsa_span_trim((IpsaSpan){start, at});
}

gboolean ipsa_cells_next(IpsaCells *cells)
{
    while (!cells->ended) {
        IpsaSpan cell = take_cell(cells);
        if (cells->separator == ' ' && ipsa_span_is_empty(cell))
            continue;
        cells->column++;
        cells->quoted = ipsa_span_size(cell) >= 2 && (*cell.start == '"' || *cell.start == '\'') &&
                        cell.end[-1] == *cell.start;
        if (cells->quoted)
            cell = ipsa_span_trim((IpsaSpan){cell.start + 1, cell.end - 1});
        cells->cell = cell;
        if (!ipsa_span_is_empty(cell))
            return TRUE;
    }
    return FALSE;
}
