#include "preset/import/delimited/survey.h"

#include <string.h>

#include "preset/import/readers.h"

static gpointer compile_dates(G_GNUC_UNUSED gpointer unused)
{
    return g_regex_new("^( \\d{4} ([-/.]) \\d\\d? \\2 \\d\\d?"                  /* 2024-01-31 */
                       " | \\d\\d? ([-/]) \\d\\d? \\3 (\\d\\d){1,2}"            /* 1/31/24 */
                       " | \\d\\d?\\.\\d\\d?\\.\\d{4} | \\d\\d(\\.\\d\\d){2}"   /* 31.1.2024 */
                       " | [12]\\d{3} [-/] \\d\\d(\\d\\d)? | \\d\\d/[12]\\d{3}" /* 2024-01 */
                       " | \\d{4} -? Q[1-4] | \\d\\d?:\\d\\d"
                       ") ($|[ T/:,])",
                       G_REGEX_EXTENDED | G_REGEX_RAW, 0, NULL);
}

static gboolean is_date(IpsaSpan cell)
{
    static GOnce once = G_ONCE_INIT;
    return g_ascii_isdigit(*cell.start) &&
           g_regex_match_full(g_once(&once, compile_dates, NULL), cell.start, cell.end - cell.start,
                              0, 0, NULL, NULL);
}

static gboolean is_figure(IpsaSpan cell)
{
    gboolean digit = FALSE;
    if (*cell.start == '#' || ipsa_cell_is_missing(cell))
        return ipsa_span_size(cell) > 1;
    for (const char *at = cell.start; at < cell.end; at = g_utf8_next_char(at)) {
        if (g_unichar_isalpha(g_utf8_get_char(at)) && !(digit && strchr("eEij", *at)))
            return FALSE;
        digit |= g_unichar_isdigit(g_utf8_get_char(at));
    }
    return digit;
}

IpsaCellKind ipsa_cell_kind(IpsaSpan cell)
{
    double value;
    if (ipsa_cell_number(cell, '.', &value) || ipsa_cell_number(cell, ',', &value))
        return IPSA_CELL_NUMBER;
    if (is_date(cell))
        return IPSA_CELL_DATE;
    return is_figure(cell) ? IPSA_CELL_FIGURE : IPSA_CELL_WORD;
}

gboolean ipsa_cell_is_missing(IpsaSpan cell)
{
    return ipsa_span_is(cell, "NA") || ipsa_span_is(cell, "N/A") || ipsa_span_is(cell, "#N/A");
}

gboolean ipsa_cell_truth(IpsaSpan cell, double *value)
{
    *value = ipsa_span_is(cell, "true");
    return *value != 0 || ipsa_span_is(cell, "false");
}

gboolean ipsa_cell_whole(IpsaSpan cell, double *value)
{
    return strspn(cell.start, "0123456789") >= ipsa_span_size(cell) &&
           ipsa_cell_number(cell, '.', value);
}

static void count(IpsaSurvey *survey, const IpsaCells *cells)
{
    const IpsaCellKind kind = ipsa_cell_kind(cells->cell);
    const gboolean number = kind == IPSA_CELL_NUMBER;
    const gboolean figure = number || kind == IPSA_CELL_FIGURE;
    if (survey->cells++ == 0) {
        survey->starts_with_word = !figure;
        survey->starts_with_date = kind == IPSA_CELL_DATE;
        survey->starts_quoted = cells->quoted;
        survey->first_column = cells->column;
    }
    survey->numbers += number ? 1 : 0;
    survey->figures += figure ? 1 : 0;
    survey->quoted += cells->quoted ? 1 : 0;
    survey->bare_numbers += number && !cells->quoted ? 1 : 0;
    survey->decimals |= number && memchr(cells->cell.start, '.', ipsa_span_size(cells->cell));
}

IpsaSurvey ipsa_survey(const IpsaTable *table, guint row)
{
    IpsaSurvey survey = {0};
    IpsaCells cells = ipsa_table_cells(table, row);
    while (ipsa_cells_next(&cells))
        count(&survey, &cells);
    survey.width = cells.column;
    return survey;
}

IpsaSurvey ipsa_survey_over(const IpsaTable *table, guint row, guint model)
{
    IpsaSurvey survey = {0};
    IpsaCells below = ipsa_table_cells(table, model);
    for (IpsaCells cells = ipsa_table_cells(table, row); ipsa_cells_next(&cells);) {
        while (below.column < cells.column) {
            if (!ipsa_cells_next(&below))
                return survey;
        }
        if (below.column == cells.column && ipsa_cell_kind(below.cell) == IPSA_CELL_NUMBER)
            count(&survey, &cells);
    }
    return survey;
}
