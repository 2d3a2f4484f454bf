/* Which character parts the cells. */
#include <string.h>

#include "preset/import/delimited/grid.h"

enum { SAMPLE_ROWS = 1000, TRIAL_ROWS = 20 };

typedef enum { BY_NOTHING, BY_COMMA, BY_SPACE, BY_TAB, BY_BAR, BY_SEMICOLON } Evidence;

/* The strongest sign of a separator between two cells of the line. */
static Evidence evidence_in(IpsaSpan line)
{
    Evidence found = BY_NOTHING;
    gboolean quoted = FALSE;
    line = ipsa_span_trim(line);
    for (const char *at = line.start; at < line.end; at++) {
        quoted ^= *at == '"';
        if (quoted)
            continue;
        if (*at == ';' && at + 1 < line.end) {
            found = BY_SEMICOLON;
        } else if (*at == '|') {
            found = MAX(found, BY_BAR);
        } else if (*at == ',') {
            found = MAX(found, BY_COMMA);
        } else if (*at == ' ' || *at == '\t') {
            const size_t run = strspn(at, " \t");
            const gboolean beside_comma = at[-1] == ',' || at[run] == ',' || at[run] == ';';
            const gboolean in_label = g_ascii_isalpha(*line.start) && !memchr(at, '\t', run) &&
                                      found == BY_NOTHING &&
                                      memchr(at, ',', (size_t)(line.end - at));
            if (!beside_comma && !in_label)
                found = MAX(found, memchr(at, '\t', run) ? BY_TAB : BY_SPACE);
            at += run - 1;
        }
    }
    return found;
}

/* The numbers that a row has. One that begins it counts twice, since a remark such as "see table 3"
 * ends in one. It is −1 if spaces have cut a cell in two, as in `1 day,2.5` or `a b, 2, 5`. */
static gssize yield_of_row(const IpsaTable *table, guint row)
{
    gssize yield = 0;
    for (IpsaCells cells = ipsa_table_cells(table, row); ipsa_cells_next(&cells);) {
        const char *comma = memchr(cells.cell.start, ',', ipsa_span_size(cells.cell));
        const gboolean number = ipsa_cell_kind(cells.cell) == IPSA_CELL_NUMBER;
        if (table->separator == ' ' && comma && !cells.quoted &&
            number == (comma + 1 == cells.cell.end))
            return -1;
        if (number)
            yield += cells.column == 1 ? 2 : 1;
    }
    return yield;
}

static gssize yield_of(IpsaTable table, char separator)
{
    gssize yield = 0;
    table.separator = separator;
    for (guint i = table.rows->len, tried = 0; tried < TRIAL_ROWS && i-- > 0;) {
        tried += !ipsa_table_row(&table, i)->blank;
        yield += yield_of_row(&table, i);
    }
    return yield;
}

/* Dates and remarks hold spaces and punctuation of their own. */
static char try_others(const IpsaTable *table, char separator)
{
    gssize best = yield_of(*table, separator);
    if (separator != ' ' && best > 0)
        return separator;
    for (const char *other = ";\t|, "; *other; other++) {
        const gssize yield = yield_of(*table, *other);
        if (yield > best) {
            best = yield;
            separator = *other;
        }
    }
    return separator;
}

/* Judged on lines of bare numbers if there are any, since a title may hold any punctuation. */
char ipsa_find_separator(const IpsaTable *table)
{
    static const char separators[] = {[BY_NOTHING] = ' ', [BY_COMMA] = ',', [BY_SPACE] = ' ',
                                      [BY_TAB] = '\t',    [BY_BAR] = '|',   [BY_SEMICOLON] = ';'};
    Evidence found = BY_NOTHING;
    Evidence in_last = BY_NOTHING;
    for (guint i = table->rows->len, seen = 0; seen < SAMPLE_ROWS && i-- > 0;) {
        const IpsaRow *row = ipsa_table_row(table, i);
        if (row->blank)
            continue;
        if (seen++ == 0)
            in_last = evidence_in(row->text);
        if (strspn(row->text.start, "0123456789+-.,;|eEdD\"' \t") >= ipsa_span_size(row->text))
            found = MAX(found, evidence_in(row->text));
    }
    if (found != BY_NOTHING)
        return separators[found];
    return try_others(table, separators[in_last]);
}
