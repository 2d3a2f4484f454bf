/* Headers that the cells alone do not show: those that hold numbers, and those that leave out the
 * column of row names. */
#include <string.h>

#include "base/error.h"
#include "preset/import/delimited/grid.h"

enum { FIRST_YEAR = 1800, LAST_YEAR = 2200, SAMPLE_ROWS = 100 };

/* What a run of cells is, taken as a sequence. */
typedef struct {
    size_t count;
    gboolean whole;     /* each is a whole number */
    gboolean ascending; /* and above the one before */
    gboolean counting;  /* by 1 */
    double first;
    double last;
} Sequence;

static const Sequence EMPTY_SEQUENCE = {.whole = TRUE, .ascending = TRUE, .counting = TRUE};

static void extend(Sequence *sequence, IpsaSpan cell)
{
    double value = 0;
    const gboolean first = sequence->count++ == 0;
    sequence->whole &= ipsa_cell_whole(cell, &value);
    sequence->ascending &= sequence->whole && (first || value > sequence->last);
    sequence->counting &= sequence->whole && (first || value == sequence->last + 1);
    sequence->first = first ? value : sequence->first;
    sequence->last = value;
}

static gboolean counts_from(const Sequence *sequence, double first)
{
    return sequence->count > 0 && sequence->counting && sequence->first == first;
}

static Sequence along_row(const IpsaTable *table, guint row)
{
    Sequence sequence = EMPTY_SEQUENCE;
    gboolean corner = ipsa_survey(table, row).starts_with_word;
    for (IpsaCells cells = ipsa_table_cells(table, row); ipsa_cells_next(&cells); corner = FALSE) {
        if (!corner)
            extend(&sequence, cells.cell);
    }
    return sequence;
}

static Sequence down_first_column(const IpsaGrid *grid, guint row)
{
    Sequence sequence = EMPTY_SEQUENCE;
    for (; row < grid->end && sequence.whole; row++) {
        IpsaCells cells = ipsa_table_cells(&grid->table, row);
        if (ipsa_cells_next(&cells))
            extend(&sequence, cells.cell);
    }
    return sequence;
}

/* Whether most of the first rows from `row` on have a number with a decimal mark. */
static gboolean has_fractions(const IpsaGrid *grid, guint row)
{
    int balance = 0;
    for (const guint end = MIN(grid->end, row + SAMPLE_ROWS); row < end; row++) {
        const IpsaRow *line = ipsa_table_row(&grid->table, row);
        const size_t size = ipsa_span_size(line->text);
        if (memchr(line->text.start, '.', size) ||
            (grid->table.separator != ',' && memchr(line->text.start, ',', size)))
            balance++;
        else if (!line->blank)
            balance--;
    }
    return balance >= 0;
}

static gboolean is_short(const IpsaGrid *grid, const IpsaSurvey *top, const IpsaSurvey *below)
{
    return !grid->table.sheet && grid->factor == 1 && top->cells == top->width &&
           (top->width + 1 == below->width ||
            (below->starts_with_word && top->width == below->numbers && top->width < below->width));
}

/* What R calls columns that have no names. */
static gboolean has_names_of_r(const IpsaTable *table, guint row)
{
    IpsaCells cells = ipsa_table_cells(table, row);
    ipsa_cells_next(&cells);
    return ipsa_span_is(cells.cell, "V1") ||
           (cells.cell.start[0] == 'X' && ipsa_span_is(cells.cell, "X1")) ||
           (ipsa_span_is(cells.cell, "x") && cells.ended);
}

/* R quotes the names of rows, even where they are numbers. */
static gboolean has_quoted_name(const IpsaTable *table, guint row)
{
    IpsaCells cells = ipsa_table_cells(table, row);
    return ipsa_cells_next(&cells) && cells.quoted &&
           !memchr(cells.cell.start, ',', ipsa_span_size(cells.cell)) &&
           ipsa_survey(table, row).quoted < ipsa_survey(table, row).cells;
}

/* R's write.table has no cell above the row names. But a title may be a word short by chance. */
static void settle_short_header(IpsaGrid *grid)
{
    const IpsaTable *table = &grid->table;
    const guint header = grid->top - 1;
    const IpsaSurvey top = ipsa_survey(table, header);
    const IpsaSurvey below = ipsa_survey(table, grid->first);
    if (!is_short(grid, &top, &below) || below.starts_with_word)
        return;
    const Sequence names = down_first_column(grid, grid->first);
    const gboolean counted = names.count > 1 && (counts_from(&names, 1) || counts_from(&names, 0));
    const gboolean worded = top.cells > 1 && top.figures == 0;
    const gboolean parted = worded && table->separator != ' ';
    if (has_quoted_name(table, grid->first) || (names.whole && has_names_of_r(table, header)) ||
        (counted && parted))
        grid->indexed = TRUE;
    else if (counted || (names.count > 1 && names.whole && has_fractions(grid, grid->first)))
        grid->indexed = ipsa_request_assume(
            grid->request, IPSA_ASK_INDEX,
            counted ? worded || top.quoted == top.cells : parted && table->separator != ',',
            "%s is one cell short: it may be a title, or a header above numbered rows",
            ipsa_table_place(table, header, 0).text);
    grid->named |= grid->indexed;
}

/* How likely it is that a row with numbers is a header. */
typedef enum { NO_SIGN, POSSIBLE, OPEN, LIKELY, CERTAIN } Likelihood;

/* The first two rows, of which the upper may be a header. */
typedef struct {
    guint next;
    IpsaSurvey top;
    IpsaSurvey below;
    Sequence names;  /* along the upper row */
    Sequence index;  /* down the first column, below it */
    gboolean corner; /* the upper row leaves out the first column */
} Opening;

/* Columns are numbered from 0 by pandas, and from 1 or by years by people. */
static Likelihood judge_full_row(const IpsaGrid *grid, const Opening *opening)
{
    const Sequence *names = &opening->names;
    const gboolean fractions = has_fractions(grid, opening->next);
    if (opening->below.starts_with_date && opening->top.starts_with_word &&
        !opening->top.starts_with_date)
        return names->ascending ? CERTAIN : POSSIBLE;
    if (names->ascending && opening->top.quoted == opening->top.cells &&
        opening->below.bare_numbers > 0)
        return grid->table.sheet ? POSSIBLE : LIKELY;
    if (counts_from(names, 0))
        return names->count > 1 || fractions ? POSSIBLE : NO_SIGN;
    if (counts_from(names, 1))
        return names->count > 2 && fractions ? POSSIBLE : NO_SIGN;
    return names->ascending && names->count > 1 && names->first >= FIRST_YEAR &&
                   names->last <= LAST_YEAR
               ? POSSIBLE
               : NO_SIGN;
}

static Likelihood judge_corner(const Opening *opening)
{
    const gboolean worded = opening->below.starts_with_word;
    if (counts_from(&opening->names, 0) ||
        (opening->top.quoted == opening->top.cells && opening->below.starts_quoted) ||
        (worded && opening->names.ascending))
        return CERTAIN;
    const gboolean counted = opening->index.count > 1 && opening->index.counting;
    return opening->names.ascending && counted ? LIKELY : OPEN;
}

static Opening opening_of(const IpsaGrid *grid)
{
    const IpsaTable *table = &grid->table;
    Opening opening = {grid->first + 1, .top = ipsa_survey(table, grid->first),
                       .names = along_row(table, grid->first)};
    while (ipsa_table_row(table, opening.next)->blank)
        opening.next++;
    const IpsaSurvey *top = &opening.top;
    const IpsaSurvey below = opening.below = ipsa_survey(table, opening.next);
    opening.index = down_first_column(grid, opening.next);
    if (top->first_column > below.first_column)
        opening.corner = top->cells + (below.starts_with_word ? 0 : 1) >= below.numbers &&
                         (below.starts_with_word || top->first_column == below.first_column + 1);
    else if (is_short(grid, top, &below) && !top->starts_with_word)
        opening.corner = (top->quoted == top->cells && has_quoted_name(table, opening.next)) ||
                         (counts_from(&opening.names, 0) && below.starts_with_word) ||
                         (counts_from(&opening.names, opening.index.first) &&
                          opening.index.counting && opening.index.first <= 1);
    return opening;
}

static gboolean settle_numbered_header(IpsaGrid *grid, GError **error)
{
    const Opening opening = opening_of(grid);
    const Likelihood likelihood =
        opening.corner ? judge_corner(&opening) : judge_full_row(grid, &opening);
    const IpsaAnswer answer = grid->request->answers[IPSA_ASK_HEADER];
    gboolean header = answer ? answer == IPSA_YES : likelihood == CERTAIN;
    if (!answer && likelihood == OPEN)
        return ipsa_request_refuse(
            grid->request, IPSA_ASK_HEADER, error, "%s: the cell is empty",
            ipsa_table_place(&grid->table, grid->first, opening.below.first_column).text);
    if (likelihood == POSSIBLE || likelihood == LIKELY)
        header = ipsa_request_assume(grid->request, IPSA_ASK_HEADER, likelihood == LIKELY,
                                     "%s may be a header that numbers the columns",
                                     ipsa_table_place(&grid->table, grid->first, 0).text);
    if (header) {
        grid->named = TRUE;
        grid->indexed = opening.corner;
        grid->top = grid->first + 1;
        grid->first = opening.next;
    }
    return TRUE;
}

gboolean ipsa_settle_header(IpsaGrid *grid, GError **error)
{
    if (grid->top > 0 && !grid->indexed)
        settle_short_header(grid);
    if (grid->named || grid->first == grid->model)
        return TRUE;
    if (!settle_numbered_header(grid, error))
        return FALSE;
    if (grid->named || !has_quoted_name(&grid->table, grid->first))
        return TRUE;
    const Sequence index = down_first_column(grid, grid->first);
    if (counts_from(&index, 1))
        grid->indexed = ipsa_request_assume(grid->request, IPSA_ASK_INDEX, TRUE,
                                            "the first column may only number the rows");
    return TRUE;
}
