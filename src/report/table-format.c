#include "report/table-format.h"

#include "report/keys.h"
#include "report/table-latex.h"

#include <string.h>

enum { COLUMN_GAP = 2 };

static const char *const suffixes[] = {"txt", "tex", "md", "csv", NULL};

gboolean ipsa_table_format_parse(const char *word, IpsaTableFormat *format)
{
    static const char *const names[] = {"text", "latex", "markdown", NULL};
    const int position = MAX(ipsa_word_position(suffixes, word), ipsa_word_position(names, word));
    if (position >= 0)
        *format = (IpsaTableFormat)position;
    return position >= 0;
}

static char *plain_text(const IpsaLabel *label)
{
    static const char *const changes[][2] = {{"×10^{", "e"}, {"10^{", "1e"}, {"−", "-"},
                                             {"{", ""},      {"}", ""},      {"`", ""}};
    GString *text = g_string_new(NULL);
    for (const char *at = label->text; at && *at; at = g_utf8_next_char(at))
        g_string_append_unichar(text,
                                g_unichar_iscntrl(g_utf8_get_char(at)) ? ' ' : g_utf8_get_char(at));
    for (size_t i = 0; label->mathematics && i < G_N_ELEMENTS(changes); i++)
        g_string_replace(text, changes[i][0], changes[i][1], 0);
    return g_string_free(text, FALSE);
}

static int terminal_width(const char *text)
{
    int width = 0;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        width += g_unichar_iszerowidth(c) ? 0 : g_unichar_iswide(c) ? 2 : 1;
    }
    return width;
}

/* A cell has a head, which lines up by its column's rule, and a tail, which is flush left. */
static char *plain_head(const IpsaTextCell *cell)
{
    g_autofree char *text = plain_text(&cell->text);
    return g_strconcat(cell->bold ? "*" : "", text, NULL);
}

static char *plain_tail(const IpsaTextCell *cell)
{
    g_autofree char *spread = plain_text(&cell->spread);
    return g_strconcat(*spread ? " " : "", spread, *cell->marks ? " " : "", cell->marks, NULL);
}

typedef struct {
    int whole, tail;
} Width;

static int spanned_width(const Width *widths, size_t span)
{
    int width = -COLUMN_GAP;
    for (size_t i = 0; i < span; i++)
        width += widths[i].whole + COLUMN_GAP;
    return width;
}

static Width *measure_columns(const IpsaTextTable *table)
{
    Width *widths = g_new0(Width, table->columns);
    for (size_t i = 0; i < table->rows * table->columns; i++) {
        g_autofree char *tail = plain_tail(&table->cells[i]);
        Width *width = &widths[i % table->columns];
        width->tail = MAX(width->tail, terminal_width(tail));
    }
    /* From the foot up, so that a heading over several columns adds only what they lack. */
    for (size_t i = table->rows * table->columns; i-- > 0;) {
        const IpsaTextCell *cell = &table->cells[i];
        Width *width = &widths[i % table->columns];
        g_autofree char *head = plain_head(cell);
        const int tail = i / table->columns < table->heading_rows ? 0 : width->tail;
        if (cell->span > 0)
            width->whole += MAX(terminal_width(head) + tail - spanned_width(width, cell->span), 0);
    }
    return widths;
}

static void append_plain_row(GString *text, const IpsaTextTable *table, size_t row,
                             const Width *widths)
{
    int owed = 0; /* spaces that are written only if something follows */
    for (size_t column = 0; column < table->columns; column++) {
        const IpsaTextCell *cell = ipsa_text_table_cell(table, row, column);
        if (cell->span == 0)
            continue;
        g_autofree char *head = plain_head(cell);
        g_autofree char *tail = plain_tail(cell);
        const int spare = spanned_width(widths + column, cell->span) - terminal_width(head);
        const int before = row + 1 < table->heading_rows ? spare / 2
                           : table->numeric[column]      ? MAX(spare - widths[column].tail, 0)
                                                         : 0;
        owed += before;
        if (*head) {
            g_string_append_printf(text, "%*s%s%s", owed, "", head, tail);
            owed = 0;
        }
        owed += spare - before - terminal_width(tail) + COLUMN_GAP;
    }
    g_string_append_c(text, '\n');
}

static char *write_plain(const IpsaTextTable *table)
{
    g_autofree Width *widths = measure_columns(table);
    GString *text = g_string_new(NULL);
    for (size_t row = 0; row < table->rows; row++)
        append_plain_row(text, table, row, widths);
    for (guint i = 0; i < table->notes->len; i++) {
        g_autofree char *note = plain_text(&(IpsaLabel){table->notes->pdata[i], TRUE});
        g_string_append_printf(text, "%s%s\n", i == 0 ? "\n" : "", note);
    }
    return g_string_free(text, FALSE);
}

static void append_markdown(GString *markdown, const IpsaLabel *label)
{
    g_autofree char *text = plain_text(label);
    for (const char *at = text; *at; at++) {
        if (strchr(label->mathematics ? "\\*_<|" : "\\`*_[]<>|&~^$#!@:", *at))
            g_string_append_c(markdown, '\\');
        g_string_append_c(markdown, *at);
    }
}

/* Markdown has one row of headings, so each repeats those above it. */
static void append_markdown_heading(GString *markdown, const IpsaTextTable *table, size_t column)
{
    const char *separator = " ";
    for (size_t row = 0; row < table->heading_rows; row++) {
        const IpsaTextCell *cell = ipsa_text_table_cell(table, row, column);
        while (cell->span == 0)
            cell--;
        if (!cell->text.text)
            continue;
        append_markdown(g_string_append(markdown, separator), &cell->text);
        separator = ": ";
    }
    g_string_append(markdown, " |");
}

static void append_markdown_cell(GString *markdown, const IpsaTextCell *cell)
{
    append_markdown(g_string_append(markdown, cell->bold ? " **" : " "), &cell->text);
    g_string_append(markdown, cell->bold ? "**" : "");
    append_markdown(g_string_append(markdown, cell->spread.text ? " " : ""), &cell->spread);
    g_string_append_printf(markdown, "%s%s |", *cell->marks ? " " : "", cell->marks);
}

static char *write_markdown(const IpsaTextTable *table)
{
    GString *markdown = g_string_new("|");
    for (size_t column = 0; column < table->columns; column++)
        append_markdown_heading(markdown, table, column);
    g_string_append(markdown, "\n|");
    for (size_t column = 0; column < table->columns; column++)
        g_string_append(markdown, table->numeric[column] ? "---:|" : ":---|");
    for (size_t row = table->heading_rows; row < table->rows; row++) {
        g_string_append(markdown, "\n|");
        for (size_t column = 0; column < table->columns; column++)
            append_markdown_cell(markdown, ipsa_text_table_cell(table, row, column));
    }
    for (guint i = 0; i < table->notes->len; i++)
        append_markdown(g_string_append(markdown, "\n\n"),
                        &(IpsaLabel){table->notes->pdata[i], TRUE});
    return g_string_free(g_string_append_c(markdown, '\n'), FALSE);
}

char *ipsa_text_table_write(const IpsaTextTable *table, IpsaTableFormat format)
{
    g_assert(format != IPSA_TABLE_CSV);
    if (format == IPSA_TABLE_LATEX)
        return ipsa_text_table_latex(table);
    return format == IPSA_TABLE_MARKDOWN ? write_markdown(table) : write_plain(table);
}
