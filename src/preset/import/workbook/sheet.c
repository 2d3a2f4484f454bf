#include "preset/import/workbook/sheet.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "preset/import/workbook/xml.h"
#include "preset/limit.h"

enum { LETTERS = 26, MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14 };

typedef enum { NUMBER, SHARED_TEXT, TEXT, DATE } CellType;

typedef struct {
    size_t row;
    size_t column;
    char name[16]; /* "B3", or "" if the file does not say */
    CellType type;
    gboolean formula;
    gboolean valued;
} Cell;

typedef struct {
    const IpsaBook *book;
    IpsaCellRange range;
    gboolean within; /* the list of cells */
    gboolean spoken; /* in a guide to pronunciation */
    Cell cell;
    GString *value;
    GString *text;
    size_t row; /* where the text ends */
    size_t column;
    Cell first_formula;
    gboolean calculated; /* some formula has a value other than 0 */
} Writer;

/* Takes "B3", "$B$3" or "B" off the text. What is not given is 0. */
static void take_place(const char **text, size_t *row, size_t *column)
{
    const char *at = *text + (**text == '$');
    for (*column = 0; g_ascii_isalpha(*at) && *column <= MOST_COLUMNS; at++)
        *column = *column * LETTERS + (size_t)(g_ascii_toupper(*at) - 'A' + 1);
    at += *at == '$';
    for (*row = 0; g_ascii_isdigit(*at) && *row <= MOST_ROWS; at++)
        *row = *row * 10 + (size_t)(*at - '0');
    *text = at;
}

gboolean ipsa_cell_range_parse(const char *text, IpsaCellRange *range)
{
    IpsaCellRange given;
    take_place(&text, &given.top, &given.left);
    if (*text++ != ':')
        return FALSE;
    take_place(&text, &given.bottom, &given.right);
    if (*text || given.left == 0 || given.right < given.left ||
        (given.bottom > 0 && given.bottom < given.top))
        return FALSE;
    *range = given;
    range->bottom = given.bottom ? given.bottom : G_MAXSIZE;
    return TRUE;
}

static void refuse_damage(const Writer *writer, GError **error)
{
    g_set_error(error, IPSA_ERROR, IPSA_ERROR_SYNTAX, "the sheet is damaged in row %zu",
                writer->cell.row);
}

/* A program that writes formulas without calculating them leaves no value, or else 0. */
static void refuse_formula(const Cell *cell, GError **error)
{
    g_autofree char *place = *cell->name ? g_strconcat("cell ", cell->name, NULL)
                                         : g_strdup_printf("row %zu", cell->row);
    g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE,
                "%s: the formula was never calculated; recalculate the workbook in a spreadsheet "
                "program, and save it",
                place);
}

static CellType type_of(const IpsaBook *book, const char **attributes)
{
    const char *type = ipsa_xml_attribute(attributes, "t");
    const guint64 style = g_ascii_strtoull(ipsa_xml_attribute(attributes, "s"), NULL, 10);
    if (!*type || g_str_equal(type, "n"))
        return style < book->date_styles->len && g_array_index(book->date_styles, gboolean, style)
                   ? DATE
                   : NUMBER;
    if (g_str_equal(type, "b"))
        return NUMBER;
    return g_str_equal(type, "s") ? SHARED_TEXT : TEXT;
}

/* A row or a cell that does not give its place follows the one before. */
static void begin_cell(Writer *writer, const char **attributes, GError **error)
{
    const char *name = ipsa_xml_attribute(attributes, "r");
    const char *rest = name;
    Cell cell = {.type = type_of(writer->book, attributes)};
    take_place(&rest, &cell.row, &cell.column);
    cell.row = cell.row ? cell.row : writer->cell.row;
    cell.column = cell.column ? cell.column : writer->cell.column + 1;
    g_strlcpy(cell.name, name, sizeof cell.name);
    if (*rest || cell.row == 0 || cell.row > MOST_ROWS || cell.column > MOST_COLUMNS)
        refuse_damage(writer, error);
    writer->cell = cell;
    g_string_truncate(writer->value, 0);
}

static void on_start(gpointer data, const char *name, const char **attributes, GError **error)
{
    Writer *writer = data;
    if (!writer->within) {
        writer->within = g_str_equal(name, "sheetData");
    } else if (g_str_equal(name, "c")) {
        begin_cell(writer, attributes, error);
    } else if (g_str_equal(name, "row")) {
        const size_t row = g_ascii_strtoull(ipsa_xml_attribute(attributes, "r"), NULL, 10);
        writer->cell = (Cell){.row = row ? row : writer->cell.row + 1};
    } else {
        writer->cell.formula |= g_str_equal(name, "f");
        writer->spoken |= g_str_equal(name, "rPh");
    }
}

/* Only whether a text is a number matters, so what would need an escape is a space. */
static void write_quoted(GString *text, const char *value)
{
    const size_t start = text->len + 1;
    g_string_append(g_string_append_c(text, '"'), value);
    g_strdelimit(text->str + start, "\"\\\r\n", ' ');
    g_string_append_c(text, '"');
}

/* Near enough to be told from a number, and recognised in a message. */
static void write_date(const Writer *writer, double days)
{
    enum { DAY_BEFORE_1900 = 693594, DAY_OF_1904 = 695056, LAST_DAY = 2900000, MINUTES = 1440 };
    if (!(days >= 1)) {
        const int minutes = (int)(fmax(days, 0) * MINUTES);
        g_string_append_printf(writer->text, "\"%d:%02d\"", minutes / 60, minutes % 60);
        return;
    }
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_julian(&date, (guint32)fmin(days, LAST_DAY) +
                                 (writer->book->from_1904 ? DAY_OF_1904 : DAY_BEFORE_1900));
    g_string_append_printf(writer->text, "\"%d-%02d-%02d\"", g_date_get_year(&date),
                           g_date_get_month(&date), g_date_get_day(&date));
}

static gboolean write_value(Writer *writer)
{
    const GPtrArray *strings = writer->book->strings;
    char *value = g_strstrip(writer->value->str);
    guint64 position = 0;
    switch (writer->cell.type) {
    case NUMBER:
        g_string_append(writer->text, value);
        return !strpbrk(value, "\",;%\r\n");
    case SHARED_TEXT:
        if (!g_ascii_string_to_unsigned(value, 10, 0, G_MAXUINT, &position, NULL) ||
            position >= strings->len)
            return FALSE;
        write_quoted(writer->text, strings->pdata[position]);
        return TRUE;
    case DATE:
        write_date(writer, g_ascii_strtod(value, NULL));
        return TRUE;
    default:
        write_quoted(writer->text, value);
        return TRUE;
    }
}

static void write_cell(Writer *writer, GError **error)
{
    const Cell *cell = &writer->cell;
    if (cell->row < writer->row || (cell->row == writer->row && cell->column <= writer->column)) {
        refuse_damage(writer, error);
        return;
    }
    for (; writer->row < cell->row; writer->row++) {
        g_string_append_c(writer->text, '\n');
        writer->column = 0;
    }
    for (size_t column = MAX(writer->column, 1); column < cell->column; column++)
        g_string_append_c(writer->text, ',');
    writer->column = cell->column;
    if (!write_value(writer))
        refuse_damage(writer, error);
    else if (writer->text->len > IPSA_MAX_DATA_BYTES)
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_LIMIT,
                    "as text, the sheet is past the limit of %d MiB", IPSA_MAX_DATA_BYTES >> 20);
}

static void end_cell(Writer *writer, GError **error)
{
    const Cell *cell = &writer->cell;
    const IpsaCellRange *range = &writer->range;
    const gboolean empty = writer->value->len == 0;
    writer->calculated |= cell->formula && !empty && !g_str_equal(writer->value->str, "0");
    if (cell->row < range->top || cell->row > range->bottom || cell->column < range->left ||
        cell->column > range->right || cell->column == 0)
        return;
    if (cell->formula && writer->first_formula.row == 0)
        writer->first_formula = *cell;
    if (!empty)
        write_cell(writer, error);
    else if (cell->formula && !(cell->type == TEXT && cell->valued))
        refuse_formula(cell, error);
}

static void on_end(gpointer data, const char *name, const char *text, GError **error)
{
    Writer *writer = data;
    if (!writer->within)
        return;
    if (g_str_equal(name, "c")) {
        end_cell(writer, error);
    } else if (g_str_equal(name, "v") || (g_str_equal(name, "t") && !writer->spoken)) {
        g_string_append(writer->value, text);
        writer->cell.valued = TRUE;
    } else {
        writer->spoken &= !g_str_equal(name, "rPh");
        writer->within = !g_str_equal(name, "sheetData");
    }
}

char *ipsa_sheet_text(const IpsaBook *book, const IpsaSheet *sheet, IpsaCellRange range,
                      GError **error)
{
    static const IpsaXmlHandlers handlers = {on_start, on_end};
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) value = g_string_new(NULL);
    Writer writer = {book, range, .value = value, .text = text, .row = 1};
    if (sheet->part && !ipsa_xml_read(book->archive, sheet->part, &handlers, &writer, error))
        return NULL;
    if (book->stale && writer.first_formula.row > 0 && !writer.calculated) {
        refuse_formula(&writer.first_formula, error);
        return NULL;
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}
