/* Tells the rows of numbers from the titles, headers and notes around them. */
#include "base/error.h"
#include "preset/import/delimited/grid.h"
#include "preset/import/readers.h"

static const guint NO_ROW = G_MAXUINT;

/* A line of prose may hold a number too, but not in line with those above it. */
static guint find_model(const IpsaTable *table)
{
    guint last = NO_ROW;
    guint below = NO_ROW;
    size_t numbers_below = 0;
    for (guint row = table->rows->len; row-- > 0;) {
        const IpsaSurvey line = ipsa_survey(table, row);
        if (line.numbers == 0)
            continue;
        if (below != NO_ROW && ipsa_survey_over(table, row, below).numbers == numbers_below)
            return below;
        if (line.figures + 1 >= line.cells && (last == NO_ROW || table->separator == ' '))
            return row;
        last = last == NO_ROW ? row : last;
        below = row;
        numbers_below = line.numbers;
    }
    return last;
}

/* Notes are set apart by a blank line, or else cannot be mistaken for a row. */
static guint find_end(const IpsaTable *table, guint model_row, const IpsaSurvey *model)
{
    const gboolean spaced = table->separator == ' ';
    const gboolean unmistakable = !spaced && model->numbers > 1 && !model->starts_with_word;
    guint end = table->rows->len;
    for (guint row = end; --row > model_row;) {
        const IpsaSurvey line = ipsa_survey(table, row);
        if (line.cells > 0 &&
            (!line.starts_with_word ||
             (spaced ? ipsa_survey_over(table, row, model_row) : line).figures > 0))
            break;
        if (line.cells > 0 &&
            (ipsa_table_row(table, row - 1)->blank || (unmistakable && line.cells == 1)))
            end = row;
    }
    while (end < table->rows->len && ipsa_table_row(table, end - 1)->blank)
        end--;
    return end;
}

static gboolean read_factor(const IpsaRow *row, double *factor)
{
    const IpsaSpan line = ipsa_span_trim(row->text);
    double value;
    if (line.end[-1] != '*' ||
        !ipsa_cell_number(ipsa_span_trim((IpsaSpan){line.start, line.end - 1}), '.', &value))
        return FALSE;
    *factor = value;
    return TRUE;
}

/* A line that may be a damaged row is no heading: it is read as a row, and refused there. */
static gboolean is_heading(const IpsaSurvey *line, const IpsaSurvey *model)
{
    if (line->numbers > line->cells / 2 || (line->numbers > 0 && line->figures == line->cells))
        return FALSE;
    if (line->cells == model->cells)
        return line->figures == 0;
    return !(line->decimals && line->cells == model->cells + 1);
}

/* pandas and R leave the corner empty, above a column of row names that may well be numbers. */
static void take_heading(IpsaGrid *grid, const IpsaSurvey *line, const IpsaSurvey *model)
{
    const gboolean corner = line->numbers == 0 && line->first_column == model->first_column + 1 &&
                            line->cells + 1 >= model->cells &&
                            (line->cells < model->width || grid->table.sheet);
    const gboolean names = line->numbers == 0 && line->cells >= model->numbers &&
                           (grid->table.separator != ' ' || line->cells <= model->cells);
    if (corner || names) {
        grid->named = TRUE;
        grid->indexed = corner;
    }
    grid->top = grid->first + 1;
}

/* Moves `first` past all that may be headings. Returns the row from which on those may as well be
 * rows with empty cells or with remarks, or NO_ROW. */
static guint pass_headings(IpsaGrid *grid, const IpsaSurvey *model)
{
    const IpsaTable *table = &grid->table;
    guint partial = NO_ROW;
    for (; grid->first < grid->model; grid->first++) {
        const IpsaRow *row = ipsa_table_row(table, grid->first);
        if (row->blank)
            continue;
        if (read_factor(row, &grid->factor)) {
            grid->top = grid->first + 1;
            partial = NO_ROW;
            continue;
        }
        const IpsaSurvey line = ipsa_survey(table, grid->first);
        if (!is_heading(&line, model))
            break;
        const IpsaSurvey over = ipsa_survey_over(table, grid->first, grid->model);
        if (table->separator == ' '
                ? over.figures == model->numbers
                : over.figures == over.cells && (line.figures > 0 || grid->named)) {
            partial = MIN(partial, grid->first);
        } else {
            take_heading(grid, &line, model);
            partial = NO_ROW;
        }
    }
    return partial;
}

gboolean ipsa_find_numbers(IpsaGrid *grid, GError **error)
{
    const IpsaTable *table = &grid->table;
    grid->model = find_model(table);
    if (grid->model == NO_ROW)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "there is no row of numbers in it");
    const IpsaSurvey model = ipsa_survey(table, grid->model);
    grid->end = find_end(table, grid->model, &model);

    const guint partial = pass_headings(grid, &model);
    if (partial == NO_ROW)
        return TRUE;
    const gboolean full = ipsa_survey_over(table, partial, grid->model).figures == model.numbers;
    const gboolean alike = ipsa_survey(table, partial).width == model.width || table->sheet ||
                           model.cells > model.figures + (model.starts_with_word ? 1 : 0);
    if (grid->named || (full && alike) ||
        !ipsa_request_assume(
            grid->request, IPSA_ASK_HEADER, TRUE, "%s may be a title, or a row with %s",
            ipsa_table_place(table, partial, 0).text, full ? "a remark" : "empty cells")) {
        grid->first = partial;
    } else {
        grid->top = grid->first;
        while (ipsa_table_row(table, grid->top - 1)->blank)
            grid->top--;
        grid->named = TRUE;
    }
    return TRUE;
}
