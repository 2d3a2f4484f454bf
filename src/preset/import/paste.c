/* A matrix from the clipboard. Bracketed forms are rewritten as a formula and evaluated; bare
 * cells go to the reader of delimited text. */
#include <string.h>

#include "base/error.h"
#include "formula/formula.h"
#include "preset/import.h"
#include "preset/import/readers.h"

/* NumPy wraps its lines at 75 characters. */
enum { WRAPPED_LINE = 55 };

/* As UTF-8, the whole text would be validated again at every match. */
#define AS_BYTES (G_REGEX_RAW | G_REGEX_NEWLINE_LF)

static void replace(char **text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, AS_BYTES, 0, NULL);
    char *replaced = g_regex_replace(regex, *text, -1, 0, replacement, 0, NULL);
    if (replaced) {
        g_free(*text);
        *text = replaced;
    }
}

static gboolean matches(const char *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text, AS_BYTES, 0);
}

static IpsaMatrix *evaluate(const char *formula, GError **error)
{
    g_autoptr(IpsaScope) scope = ipsa_scope_new(1, 0);
    /* The scope's d is not the document's. */
    if (matches(formula, "(?m)^[^%#\\n]*\\bd\\b"))
        return ipsa_unreadable(error, "this depends on d; enter it as a formula, not as numbers");
    g_autoptr(IpsaMatrix) matrix = ipsa_evaluate(formula, scope, error);
    if (matrix && ipsa_matrix_stored(matrix) == 0)
        return ipsa_unreadable(error, "the matrix is empty");
    return g_steal_pointer(&matrix);
}

static IpsaMatrix *from_latex(char **text, GError **error)
{
    if (matches(*text, "\\\\[lcvd]?dots"))
        return ipsa_unreadable(error, "the dots leave entries out; write them all");
    replace(text, "(?<!\\\\)%.*", "");
    replace(text, "\\\\(begin|end)\\{(equation|align|displaymath)\\*?\\}|\\$", " ");
    replace(text, "\\\\\\\\\\*?(\\[[^]]*\\])?", ");(");
    replace(text, "\\\\begin\\{array\\}\\s*\\{[^}]*\\}|\\\\begin\\{\\w+\\*?\\}(\\[\\w\\])?",
            "\x01");
    replace(text, "\\\\end\\{\\w+\\*?\\}", "\x02");
    replace(text, "\\\\[][(),;:! ]|\\\\hline|\\\\q?quad|\\\\phantom\\{[^}]*\\}|~", " ");
    replace(text, "\\\\left\\s*[[(]\\s*\x01", "\x01");
    replace(text, "\x02\\s*\\\\right\\s*[])]", "\x02");
    replace(text, "\x02\\s*\\^\\s*\\{?\\s*(T|\\\\top|\\\\mathsf\\{T\\})\\s*\\}?", "\x02'");
    replace(text, "^[^\x01]*=|[\\s.,]+$|\\\\left|\\\\right", "");
    if (!strchr(*text, '\x01'))
        replace(text, "(?s)^(.+)$", "\x01\\1\x02");
    replace(text, "\\s+", " ");
    replace(text, "\\{,\\}", ".");
    replace(text, "\\\\(cdot|times)", "*");
    replace(text, "\\\\[dt]?frac ?(\\d)(\\d)", "(\\1/\\2)");
    replace(text, "\\\\[dt]?frac ?(\\{(?:[^{}]++|(?1))*\\}) ?((?1))", "(\\1/\\2)");
    replace(text, "\\\\sqrt ?(\\d)", "sqrt(\\1)");
    replace(text, "\\\\infty", "inf");
    replace(text, "\\\\", "");
    g_strdelimit(g_strdelimit(*text, "{", '('), "}", ')');
    replace(text, "(\\);\\( ?)?\x02", ")]");
    replace(text, "([^-+ ]) ?\x01", "\\1*\x01");
    replace(text, " ?\x01", "[(");
    replace(text, "&", "),(");
    return evaluate(*text, error);
}

/* [1. 2. 3.⏎ 4.] is one long vector, where MATLAB would see rows of unequal length. */
static gboolean is_wrapped_vector(const char *text)
{
    const char *last = strrchr(text, '\n');
    const size_t width = ipsa_span_size(ipsa_text_line(text));
    return last && !strchr(text, ';') && width >= WRAPPED_LINE && strlen(last) < width &&
           !matches(text, "[^-+.\\de\\s\\[\\]]|\\d\\s.*\\n\\S");
}

static IpsaMatrix *from_brackets(char **text, GError **error)
{
    const gboolean called = matches(*text, "^[\\w.]*(array|[mM]atrix|tensor)\\s*\\(");
    if (called)
        replace(text, "(?s)^[^(]*\\(\\s*(\\[.*\\])[^]]*$", "\\1");
    const gboolean nested = matches(*text, "^\\[\\s*\\[") && !strchr(*text, ';');
    if ((called || nested) ? strstr(*text, "...") != NULL : matches(*text, "\\.\\.\\.,? +[-\\d]"))
        return ipsa_unreadable(error, "NumPy left entries out where it printed ...; save the array "
                                      "with numpy.save and import the file");
    if (!called && !nested) {
        g_autoptr(GError) as_typed = NULL;
        IpsaMatrix *matrix = evaluate(*text, &as_typed);
        if (matrix || !is_wrapped_vector(*text)) {
            if (as_typed)
                g_propagate_error(error, g_steal_pointer(&as_typed));
            return matrix;
        }
    }
    replace(text, "#.*", "");
    replace(text, "np\\.float\\d+|\\b(np|numpy|math)\\.", "");
    replace(text, "\\s+", " ");
    replace(text, ", ?\\]", "]");
    replace(text, "\\] ?,? ?\\[", "]; [");
    return evaluate(*text, error);
}

static IpsaMatrix *side_by_side(const IpsaMatrix *left, const IpsaMatrix *right, GError **error)
{
    if (left->rows != right->rows)
        return ipsa_unreadable(error, "one group of columns has %zu rows, and the next has %zu",
                               left->rows, right->rows);
    IpsaMatrix *both = ipsa_matrix_new(left->rows, left->cols + right->cols, error);
    for (size_t row = 0; both && row < both->rows; row++) {
        for (size_t col = 0; col < both->cols; col++)
            both->data[row * both->cols + col] = col < left->cols
                                                     ? ipsa_matrix_at(left, row, col)
                                                     : ipsa_matrix_at(right, row, col - left->cols);
    }
    return both;
}

/* Pasted text has no `load` to take an answer, so a refusal does not offer one. */
static IpsaMatrix *read_cells(const char *text, GError **error)
{
    g_auto(IpsaRequest) request = {0};
    g_autoptr(GError) cause = NULL;
    IpsaMatrix *matrix = ipsa_delimited_read(text, &request, &cause);
    if (matrix)
        return matrix;
    if (request.doubt && strstr(cause->message, request.doubt) == cause->message)
        return ipsa_unreadable(error, "%s. Mend that, or import the table from a file",
                               request.doubt);
    g_propagate_error(error, g_steal_pointer(&cause));
    return NULL;
}

/* MATLAB prints a wide matrix in groups, under "Columns 1 through 8" and one common factor. */
static IpsaMatrix *from_column_groups(char **groups, GError **error)
{
    g_autoptr(IpsaMatrix) matrix = NULL;
    const gboolean has_factor = strchr(groups[0], '*') != NULL;
    for (size_t i = 1; groups[i]; i++) {
        g_autofree char *text = g_strconcat(has_factor ? groups[0] : "", "\n", groups[i], NULL);
        g_autoptr(IpsaMatrix) left = g_steal_pointer(&matrix);
        g_autoptr(IpsaMatrix) right = read_cells(text, error);
        if (right)
            matrix = left ? side_by_side(left, right, error) : ipsa_matrix_ref(right);
        if (!matrix)
            return NULL;
    }
    return g_steal_pointer(&matrix);
}

static IpsaMatrix *refuse_commas(GError **error)
{
    return ipsa_unreadable(error, "the commas are ambiguous: between columns, or decimal. Put the "
                                  "rows in [ ], or write decimal points");
}

static IpsaMatrix *from_cells(const char *text, GError **error)
{
    g_auto(GStrv) groups = g_regex_split_simple("(?m)^ *[Cc]olumns? \\d+.*$", text, AS_BYTES, 0);
    if (g_strv_length(groups) > 1 && matches(text, "(?m)^ *[Cc]olumns? 1 (through|to|and) "))
        return from_column_groups(groups, error);

    const gboolean tight_commas = matches(text, "\\d,\\d");
    if (tight_commas && matches(text, "^[-\\d, ]+;[-\\d,; ]+$"))
        return refuse_commas(error);
    g_autofree char *literal = g_strconcat("[", text, "\n]", NULL);
    /* In one line, `;` parts rows as in MATLAB; in a spreadsheet's lines it parts cells. */
    const gboolean one_line = !strchr(text, '\n');
    /* As cells, a column of these would be passed over as remarks. */
    const gboolean formulas = matches(text, "\\b(pi|eps)\\b|[a-z]\\(");
    IpsaMatrix *matrix = formulas || (!tight_commas && one_line) ? evaluate(literal, NULL) : NULL;
    if (matrix && tight_commas) {
        ipsa_matrix_unref(matrix);
        return refuse_commas(error);
    }
    g_autoptr(GError) as_cells = NULL;
    if (!matrix)
        matrix = read_cells(text, &as_cells);
    if (!matrix && !tight_commas && !matches(text, "(?m)\\t\\t|^\\t|\\t$"))
        matrix = evaluate(literal, NULL);
    if (!matrix)
        g_propagate_error(error, g_steal_pointer(&as_cells));
    return matrix;
}

IpsaMatrix *ipsa_import_pasted(const char *text, GError **error)
{
    g_autofree char *clean = g_utf8_make_valid(text, -1);
    replace(&clean, "\r\n?", "\n");
    if (matches(clean, "\\\\begin\\{|&[^&]*\\\\\\\\"))
        return from_latex(&clean, error);
    replace(&clean,
            "^\\s*(>>>?|Out\\[\\d+\\]:)?\\s*(?!sep)[A-Za-z]\\w*\\s*=|^\\s*Out\\[\\d+\\]:", "");
    replace(&clean, "^\\s*\\d+(×\\d+|-element) .*:\n", ""); /* Julia's heading */
    replace(&clean, "^[ \n]+|(?<![ \n])[ \n]+$", "");
    if (!*clean)
        return ipsa_unreadable(error, "there are no numbers to paste");
    if (matches(clean, "^(\\[|[\\w.]*(array|[mM]atrix|tensor)\\s*\\()"))
        return from_brackets(&clean, error);
    return from_cells(clean, error);
}
