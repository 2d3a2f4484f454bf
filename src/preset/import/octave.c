/* Octave's text format, which its `save` writes unless told otherwise. A variable is the lines
 * "# name: A" and "# type: matrix", more such keywords, and its numbers. The members of a cell
 * array, a structure or a function handle follow it as variables of their own. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "preset/import/readers.h"

typedef enum { SCALAR, FULL, RANGE, DIAGONAL, PERMUTATION, SPARSE, OTHER } Form;

typedef struct {
    const char *start; /* of the whole text */
    IpsaSpan name;
    IpsaSpan type;
    Form form;
    gboolean single;
    const char *at; /* what is yet to be read of it */
    double rows;
    double cols;
    double pages;       /* the product of any further lengths */
    gboolean by_column; /* as it is after "ndims" */
    gboolean of_rows;   /* a permutation that lists the column for each row */
    double entries;     /* of a sparse matrix */
    double members;
    double range[3]; /* base, limit, increment */
} Variable;

/* Whether the line at `at` is "# keyword: value". */
static gboolean has_keyword(const char *at, const char *keyword, IpsaSpan *value)
{
    if (*at != '#' && *at != '%')
        return FALSE;
    at += 1 + strspn(at + 1, " \t");
    if (!g_str_has_prefix(at, keyword) || at[strlen(keyword)] != ':')
        return FALSE;
    *value = ipsa_span_trim(ipsa_text_line(at + strlen(keyword) + 1));
    return TRUE;
}

static const char *next_line(const char *at)
{
    return ipsa_text_after(ipsa_text_line(at));
}

static gboolean begins_variable(const char *at, Variable *variable)
{
    return has_keyword(at, "name", &variable->name) &&
           has_keyword(next_line(at), "type", &variable->type);
}

static gboolean type_has(const Variable *variable, const char *word)
{
    return g_strstr_len(variable->type.start, variable->type.end - variable->type.start, word) !=
           NULL;
}

static IpsaSpan take_word(Variable *variable)
{
    const char *start = variable->at + strspn(variable->at, " \t\r\n");
    variable->at = start + strcspn(start, " \t\r\n");
    return (IpsaSpan){start, variable->at};
}

static gboolean take_number(Variable *variable, double *value)
{
    const IpsaSpan word = take_word(variable);
    *value = NAN;
    const gboolean sound = ipsa_span_is(word, "NA") || ipsa_cell_number(word, '.', value);
    if (variable->single && fabs(*value) <= FLT_MAX)
        *value = (float)*value;
    return sound;
}

static gboolean has_count(const char *at, const char *keyword, double *count)
{
    IpsaSpan value;
    return has_keyword(at, keyword, &value) && ipsa_cell_number(value, '.', count);
}

static Form form_of(const Variable *variable)
{
    static const struct {
        const char *word;
        Form form;
    } forms[] = {{"complex", OTHER},     {"struct", OTHER},  {"range", RANGE},
                 {"diagonal", DIAGONAL}, {"sparse", SPARSE}, {"permutation", PERMUTATION},
                 {"matrix", FULL},       {"scalar", SCALAR}, {"bool", SCALAR}};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (type_has(variable, forms[i].word))
            return forms[i].form;
    }
    return OTHER;
}

static void read_lengths(Variable *variable, double axes)
{
    double length = 0;
    variable->by_column = TRUE;
    for (guint axis = 0; axis < axes && take_number(variable, &length); axis++) {
        if (axis < 2)
            *(axis == 0 ? &variable->rows : &variable->cols) = length;
        else
            variable->pages *= length;
    }
}

/* A limit that is missed only by rounding is reached. A constant range has its length there. */
static void read_range(Variable *variable)
{
    double *range = variable->range;
    variable->cols = NAN;
    if (!take_number(variable, &range[0]) || !take_number(variable, &range[1]) ||
        !take_number(variable, &range[2]))
        return;
    const double slack = 3 * DBL_EPSILON * fmax(fabs(range[0]), fabs(range[1])) / fabs(range[2]);
    const double steps = floor((range[1] - range[0]) / range[2] + fmin(slack, 0.5));
    variable->cols = range[2] == 0 ? range[1] : fmax(steps + 1, 0);
}

/* Reads the keywords of the variable whose name and type are known, and moves to its numbers. */
static void read_keywords(Variable *variable)
{
    variable->form = form_of(variable);
    variable->rows = variable->cols = variable->form == SCALAR || variable->form == RANGE ? 1 : NAN;
    variable->pages = 1;
    IpsaSpan value;
    Variable next;
    while ((*variable->at == '#' || *variable->at == '%') && !type_has(variable, "string") &&
           !begins_variable(variable->at, &next)) {
        const char *line = variable->at;
        double axes = 0;
        variable->at = next_line(line);
        has_count(line, "rows", &variable->rows);
        has_count(line, "columns", &variable->cols);
        has_count(line, "nnz", &variable->entries);
        has_count(line, "length", &variable->members);
        if (has_count(line, "size", &variable->rows))
            variable->cols = variable->rows;
        if (has_keyword(line, "orient", &value))
            variable->of_rows = ipsa_span_is(value, "r");
        if (has_count(line, "ndims", &axes))
            read_lengths(variable, axes);
    }
    if (variable->form == RANGE)
        read_range(variable);
    if (type_has(variable, "cell"))
        variable->members = variable->rows * variable->cols * variable->pages;
    variable->single = type_has(variable, "float");
}

/* Reads the head of the variable at `at`. What `find` returns is wrapped in a second one. */
static Variable variable_at(const char *text, const char *at)
{
    Variable variable = {.start = text, .at = next_line(next_line(at))};
    Variable inner;
    begins_variable(at, &variable);
    if (type_has(&variable, "lazy_index") && begins_variable(variable.at, &inner)) {
        variable.type = inner.type;
        variable.at = next_line(next_line(variable.at));
    }
    read_keywords(&variable);
    return variable;
}

/* Where the next variable begins, or the text ends. A string may hold any lines. */
static const char *find_next(Variable *variable)
{
    const char *at = variable->at;
    for (Variable next; *at && !begins_variable(at, &next);) {
        double length = 0;
        const gboolean counted = has_count(at, "length", &length) && length > 0;
        at = next_line(at);
        if (counted && type_has(variable, "string"))
            at += strnlen(at, (size_t)fmin(length, G_MAXINT));
        else if (counted)
            variable->members = length;
    }
    return at;
}

gboolean ipsa_octave_is(const char *text)
{
    const char *at = text;
    Variable variable;
    while (*at && strchr("#%\r\n", *at) && !begins_variable(at, &variable))
        at = next_line(at);
    if (g_str_has_prefix(text, "# Created by Octave") && !*at)
        return TRUE;
    if (!begins_variable(at, &variable))
        return FALSE;
    /* Plain rows may have comments of their own with a name and a type. */
    variable = variable_at(text, at);
    return variable.form == OTHER || !isnan(variable.rows * variable.cols);
}

static const char *objection(const Variable *variable)
{
    static const char *const others[][2] = {{"complex", "complex"},
                                            {"struct", "a structure"},
                                            {"string", "text"},
                                            {"cell", "a cell array"},
                                            {"function", "a function"}};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        if (type_has(variable, others[i][0]))
            return others[i][1];
    }
    const double count = variable->rows * variable->cols * variable->pages;
    if (variable->form == OTHER)
        return "an object";
    if (!(variable->rows >= 0 && variable->cols >= 0) || count != floor(count))
        return "damaged";
    if (count == 0)
        return "empty";
    return variable->pages == 1 ? NULL : "of more than two dimensions";
}

gboolean ipsa_octave_list(const char *text, IpsaCatalogue *catalogue, GError **error)
{
    double members = 0;
    Variable variable = {.at = text, .type = {text, text}};
    for (const char *at = find_next(&variable); *at;) {
        variable = variable_at(text, at);
        IpsaItem item = {.objection = objection(&variable), .position = (size_t)(at - text)};
        if (!item.objection) {
            item.rows = (size_t)fmin(variable.rows, G_MAXUINT32);
            item.cols = (size_t)fmin(variable.cols, G_MAXUINT32);
        }
        g_autofree char *name = ipsa_span_copy(variable.name);
        if (members >= 1)
            members--;
        else if (!ipsa_catalogue_add(catalogue, name, item, error))
            return FALSE;
        at = find_next(&variable);
        members += variable.members > 0 ? variable.members : 0;
    }
    return TRUE;
}

static void *refuse_damage(const Variable *variable, GError **error)
{
    guint line = 1;
    for (const char *at = variable->start; ipsa_text_line(at).end < variable->at; line++)
        at = next_line(at);
    return ipsa_unreadable(error, "line %u: the numbers of %s are damaged or cut short", line,
                           ipsa_span_excerpt(variable->name).text);
}

static gboolean is_finished(Variable *variable)
{
    const IpsaSpan word = take_word(variable);
    return ipsa_span_is_empty(word) || *word.start == '#' || *word.start == '%';
}

static double range_at(const double *range, size_t index)
{
    const double value = range[0] + (double)index * range[2];
    if (range[2] == 0 || index == 0)
        return range[0];
    return range[2] > 0 ? fmin(value, range[1]) : fmax(value, range[1]);
}

static IpsaMatrix *read_full(Variable *variable, const IpsaItem *item, GError **error)
{
    g_autoptr(IpsaMatrix) matrix = ipsa_matrix_new(item->rows, item->cols, error);
    if (!matrix)
        return NULL;
    for (size_t k = 0; k < item->rows * item->cols; k++) {
        const size_t place = variable->by_column ? k % item->rows * item->cols + k / item->rows : k;
        if (variable->form == RANGE)
            matrix->data[k] = range_at(variable->range, k);
        else if (!take_number(variable, &matrix->data[place]))
            return refuse_damage(variable, error);
    }
    return is_finished(variable) ? g_steal_pointer(&matrix) : refuse_damage(variable, error);
}

static gboolean take_entry(Variable *variable, size_t index, IpsaTriplets *entries)
{
    double row = (double)index + 1;
    double col = row;
    double value = 1;
    if (variable->form == SPARSE && !(take_number(variable, &row) && take_number(variable, &col)))
        return FALSE;
    double *place = variable->of_rows ? &col : &row;
    return take_number(variable, variable->form == PERMUTATION ? place : &value) &&
           ipsa_entries_put(entries, row - 1, col - 1, value);
}

static IpsaMatrix *read_entries(Variable *variable, GError **error)
{
    g_auto(IpsaTriplets) entries = {0};
    if (!ipsa_entries_init(&entries, variable->rows, variable->cols, error))
        return NULL;
    const double count =
        variable->form == SPARSE ? variable->entries : fmin(variable->rows, variable->cols);
    for (size_t k = 0; (double)k < count; k++) {
        if (!take_entry(variable, k, &entries))
            return refuse_damage(variable, error);
    }
    return is_finished(variable) ? ipsa_entries_matrix(&entries, error)
                                 : refuse_damage(variable, error);
}

IpsaMatrix *ipsa_octave_read(const char *text, const char *variable, GError **error)
{
    g_auto(IpsaCatalogue) catalogue = {0};
    const IpsaItem *item = ipsa_octave_list(text, &catalogue, error)
                               ? ipsa_catalogue_choose(&catalogue, variable, error)
                               : NULL;
    if (!item)
        return NULL;
    Variable found = variable_at(text, text + item->position);
    return found.form <= RANGE ? read_full(&found, item, error) : read_entries(&found, error);
}
