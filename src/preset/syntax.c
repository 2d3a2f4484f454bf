#include "preset/syntax.h"

#include <string.h>

#include "base/error.h"
#include "base/spelling.h"
#include "preset/layout.h"

static const char *const section_words[] = {
    [IPSA_SECTION_EXPERIMENT] = "experiment",
    [IPSA_SECTION_DEFINE] = "define",
    [IPSA_SECTION_SCRIPT] = "script",
    [IPSA_SECTION_SET] = "set",
    [IPSA_SECTION_UPPER] = "upper",
    [IPSA_SECTION_LOWER] = "lower",
    [IPSA_SECTION_METHOD] = "method",
    [IPSA_SECTION_RUN] = "run",
    [IPSA_SECTION_QUANTITY] = "quantity",
    [IPSA_SECTION_VIEW] = "view",
    [IPSA_SECTION_SWEEP] = "sweep",
    [IPSA_SECTION_STUDY] = "study",
    [IPSA_SECTION_CASE] = "case",
    NULL,
};

const char *ipsa_section_word(IpsaSectionType type)
{
    return section_words[type];
}

gboolean ipsa_section_has_names(IpsaSectionType type)
{
    return type == IPSA_SECTION_DEFINE || type == IPSA_SECTION_CASE || type == IPSA_SECTION_METHOD;
}

gboolean ipsa_section_type_parse(IpsaSpan word, IpsaSectionType *type, GError **error)
{
    for (*type = 0; section_words[*type]; ++*type) {
        if (ipsa_span_is(word, section_words[*type]))
            return TRUE;
    }
    const IpsaExcerpt typed = ipsa_span_excerpt(word);
    const char *nearest = ipsa_nearest_word(typed.text, section_words);
    if (nearest)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "unknown section [%s]; did you mean [%s]?",
                         typed.text, nearest);
    g_autofree char *known = g_strjoinv(", ", (char **)section_words);
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "unknown section [%s]; the sections are %s",
                     typed.text, known);
}

gboolean ipsa_format_check(const char *text, GError **error)
{
    char *end = NULL;
    const double format = g_ascii_strtod(text, &end);
    const IpsaExcerpt typed = ipsa_span_excerpt(ipsa_span(text));
    if (format > IPSA_FORMAT)
        return ipsa_fail(error, IPSA_ERROR_VALUE,
                         "format %s is newer than this program, which reads format %d", typed.text,
                         IPSA_FORMAT);
    if (format != IPSA_FORMAT || *end)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "“%s” is not a format; write format = %d",
                         typed.text, IPSA_FORMAT);
    return TRUE;
}

void ipsa_scan_clear(IpsaScan *scan)
{
    g_clear_pointer(&scan->text, g_free);
}

static IpsaSpan rest_of(IpsaSpan line, const char *from)
{
    return ipsa_span_trim((IpsaSpan){from, line.end});
}

static const char *find(IpsaSpan span, char c)
{
    return memchr(span.start, c, ipsa_span_size(span));
}

gboolean ipsa_line_is_comment(IpsaSpan line)
{
    while (line.start < line.end && ipsa_text_space(line.start))
        line.start += ipsa_text_space(line.start);
    return ipsa_span_is_empty(line) || strchr("#%;", *line.start);
}

size_t ipsa_line_indent(IpsaSpan line)
{
    return (size_t)(ipsa_span_trim(line).start - line.start);
}

IpsaSpan ipsa_find_gap(IpsaSpan between)
{
    IpsaSpan gap = {between.start, between.start};
    for (const char *at = between.start; at < between.end;) {
        const IpsaSpan line = ipsa_text_line(at);
        at = ipsa_text_after(line);
        if (ipsa_span_is_empty(ipsa_span_trim(line)))
            gap = (IpsaSpan){gap.end == line.start ? gap.start : line.start, at};
    }
    return gap;
}

gboolean ipsa_key_is_notes(IpsaSectionType type, IpsaSpan key)
{
    return !ipsa_section_has_names(type) && ipsa_span_is(key, "notes");
}

gboolean ipsa_key_is_prose(IpsaSectionType type, IpsaSpan key)
{
    const IpsaSpan ending = {key.end - MIN(ipsa_span_size(key), strlen("title")), key.end};
    return ipsa_key_is_notes(type, key) ||
           (!ipsa_section_has_names(type) &&
            (ipsa_span_is(key, "source") || ipsa_span_is(ending, "title") ||
             ipsa_span_is(ending, "label") || ipsa_span_is(key, "coordinate-names")));
}

/* The bracket that closes the header: the matching one, or failing that the last. */
static const char *header_end(IpsaSpan line)
{
    const char *last = NULL;
    int depth = 0;
    for (const char *at = line.start; at < line.end; at++) {
        depth += (*at == '[') - (*at == ']');
        if (*at == ']' && ipsa_line_is_comment((IpsaSpan){at + 1, line.end})) {
            last = at;
            if (depth <= 0)
                break;
        }
    }
    return last;
}

gboolean ipsa_scan_header(const char *start, IpsaScan *scan, GError **error)
{
    const IpsaSpan line = ipsa_text_line(start);
    const IpsaSpan inside = rest_of(line, ipsa_span_trim(line).start + 1);
    const char *at = inside.start;
    while (at < inside.end && *at != ']' && *at != ':' && !ipsa_text_space(at))
        at++;
    scan->name = (IpsaSpan){inside.start, at};
    scan->prefix = (IpsaSpan){start, at};
    scan->next = ipsa_text_after(line);

    const IpsaSpan label = rest_of(line, *at == ':' ? at + 1 : at);
    const gboolean escaped = *label.start == '|' && label.start[1] == '"';
    const char *close = escaped ? NULL : header_end(line);
    for (at = label.start + 2; escaped && !close && at < label.end - 1; at++) {
        if (*at == '\\')
            at++;
        else if (at[0] == '"' && at[1] == ']')
            close = at + 1;
    }
    if (!close || !ipsa_line_is_comment((IpsaSpan){close + 1, line.end}))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "a section's header must end with ] and have its line to itself");
    scan->suffix = (IpsaSpan){close + 1, line.end};
    if (escaped) {
        g_autofree char *quoted = ipsa_span_copy((IpsaSpan){label.start + 2, close - 1});
        g_autofree char *bytes = g_strcompress(quoted);
        scan->text = g_utf8_make_valid(bytes, -1);
    } else {
        scan->text = ipsa_span_copy(ipsa_span_trim((IpsaSpan){label.start, close}));
    }
    return TRUE;
}

gboolean ipsa_line_is_header(IpsaSpan line)
{
    g_auto(IpsaScan) scan = {0};
    IpsaSectionType type;
    return *ipsa_span_trim(line).start == '[' && ipsa_scan_header(line.start, &scan, NULL) &&
           ipsa_section_type_parse(scan.name, &type, NULL);
}

gboolean ipsa_line_is_entry(IpsaSpan line)
{
    const char *at = ipsa_span_trim(line).start;
    while (g_ascii_isalnum(*at) || (*at && strchr("_- \t|", *at)) || (guchar)*at >= 0x80)
        at++;
    return at[0] == '=' && at[1] != '=';
}

gboolean ipsa_line_assigns_several(IpsaSpan line)
{
    const char *close = find(line, ']');
    return close && *rest_of(line, close + 1).start == '=';
}

const char *ipsa_string_end(IpsaSpan line, const char *at)
{
    if (*at == '\'') { /* elsewhere it transposes */
        const char *before = at;
        while (before > line.start && before[-1] == ' ')
            before--;
        if (before == line.start || !strchr("(,", before[-1]))
            return NULL;
    } else if (*at != '"') {
        return NULL;
    }
    const char *end = find((IpsaSpan){at + 1, line.end}, *at);
    while (end && end[1] == *at)
        end = find((IpsaSpan){end + 2, line.end}, *at);
    return end;
}

/* After a `;`. "1 ; a remark" is a comment, but "1; 2" and "1; b = 2" must not pass as 1. */
static gboolean is_remark(IpsaSpan line, const char *semicolon)
{
    const IpsaSpan rest = rest_of(line, semicolon + 1);
    if (ipsa_line_is_comment(rest))
        return ipsa_span_is_empty(rest) || *rest.start != ';' || ipsa_span_size(rest) == 1;
    const gboolean spaced = semicolon > line.start && g_ascii_isspace(semicolon[-1]);
    return g_unichar_isalpha(g_utf8_get_char(rest.start)) && !find(rest, '=') &&
           (spaced || find(rest, ' '));
}

typedef struct {
    int depth;
    gboolean continued; /* by `...` */
    const char *end;    /* of the formula, so far */
} Formula;

static void scan_formula_line(IpsaSpan line, Formula *formula)
{
    gboolean continued = FALSE;
    gboolean semicolon_seen = FALSE;
    gboolean elided = FALSE;
    const char *at = line.start;
    for (; at < line.end && *at != '%' && *at != '#' && !continued; at++) {
        const char *quote = ipsa_string_end(line, at);
        if (quote) {
            at = quote;
        } else if (*at == '\\' && at + 1 < line.end) {
            at++;
            formula->depth += (strncmp(at, "begin{", 6) == 0) - (strncmp(at, "end{", 4) == 0);
        } else if (*at == ';' && formula->depth == 0 && !semicolon_seen) {
            if (is_remark(line, at))
                break;
            semicolon_seen = TRUE;
        } else if (*at == '.' && !elided && strncmp(at, "...", 3) == 0) {
            /* In [1, ..., 9] the dots are a mistake for the formula's parser to name. */
            const IpsaSpan rest = {at + 3, line.end};
            continued = ipsa_line_is_comment(rest) ? !find(rest, ';') || !find(rest, ']')
                                                   : !find(rest, ']');
            elided = !continued;
        } else {
            formula->depth += (*at == '(' || *at == '[' || *at == '{');
            formula->depth -= (*at == ')' || *at == ']' || *at == '}');
        }
        formula->depth = MAX(formula->depth, 0);
    }
    const IpsaSpan code = ipsa_span_trim((IpsaSpan){line.start, at});
    if (!ipsa_span_is_empty(code)) {
        formula->end = code.end;
        formula->continued = continued;
    }
}

static char *with_plain_newlines(IpsaSpan span)
{
    char *text = ipsa_span_copy(span);
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (in[0] != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    return text;
}

/* As MATLAB's users lay out a matrix: `A =`, and the bracket on the next line. */
static IpsaSpan first_formula_line(IpsaSpan line)
{
    if (!ipsa_span_is_empty(ipsa_span_trim(line)))
        return line;
    const IpsaSpan next = ipsa_text_line(ipsa_text_after(line));
    const char first = *ipsa_span_trim(next).start;
    return (first == '[' && !ipsa_line_is_header(next)) || (first == '\\' && !find(next, '='))
               ? next
               : line;
}

static gboolean scan_formula(IpsaSpan line, IpsaScan *scan, GError **error)
{
    line = first_formula_line(line);
    const char *start = ipsa_span_trim(line).start;
    Formula formula = {.end = start};
    const gboolean colour = *start == '#' && strspn(start + 1, "0123456789abcdefABCDEF") >= 3;
    scan_formula_line((IpsaSpan){start + colour, line.end}, &formula);
    while (formula.depth > 0 || formula.continued) {
        line = ipsa_text_line(ipsa_text_after(line));
        if (!*line.start || ipsa_line_is_entry(line) ||
            (formula.depth == 0 && ipsa_line_is_header(line)))
            return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                             formula.depth > 0 ? "a bracket is opened and never closed"
                                               : "nothing follows the ... that continues it");
        if (formula.depth > 0 || !ipsa_line_is_comment(line))
            scan_formula_line(line, &formula);
    }
    scan->prefix.end = start;
    scan->text = with_plain_newlines((IpsaSpan){start, formula.end});
    scan->suffix = (IpsaSpan){formula.end, line.end};
    scan->next = ipsa_text_after(line);
    return TRUE;
}

static void append_span(GString *text, IpsaSpan span)
{
    g_string_append_len(text, span.start, span.end - span.start);
}

static void scan_notes(size_t key_indent, GString *text, IpsaScan *scan)
{
    size_t margin = G_MAXSIZE;
    guint breaks = 1;
    for (IpsaSpan line = ipsa_text_line(scan->next); *line.start;
         line = ipsa_text_line(ipsa_text_after(line)), breaks++) {
        if (ipsa_span_is_empty(ipsa_span_trim(line)))
            continue;
        if (ipsa_line_indent(line) <= key_indent)
            break;
        margin = MIN(margin, ipsa_line_indent(line));
        for (; breaks > 0; breaks--)
            g_string_append_c(text, '\n');
        const char *start = line.start;
        while (start < line.start + margin)
            start = g_utf8_next_char(start);
        append_span(text, (IpsaSpan){start, line.end});
        scan->next = ipsa_text_after(line);
    }
}

/* `key |= text`, then `| more` on each further line: any text at all, taken as it stands. */
static void scan_verbatim(GString *text, IpsaScan *scan)
{
    for (;;) {
        const IpsaSpan line = ipsa_text_line(scan->next);
        const char *bar = ipsa_span_trim(line).start;
        if (*bar != '|')
            return;
        g_string_append_c(text, '\n');
        append_span(text, (IpsaSpan){bar + 1 + (bar[1] == ' '), line.end});
        scan->next = ipsa_text_after(line);
    }
}

gboolean ipsa_scan_entry(const char *start, IpsaSectionType type, IpsaScan *scan, GError **error)
{
    const IpsaSpan line = ipsa_text_line(start);
    const char *equals = find(line, '=');
    if (!equals)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "“%s” is not a [section], a comment or key = value",
                         ipsa_span_excerpt(ipsa_span_trim(line)).text);
    const gboolean verbatim = equals > start && equals[-1] == '|';
    const IpsaSpan key = ipsa_span_trim((IpsaSpan){start, equals - verbatim});
    g_autofree char *name = ipsa_span_copy(key);
    if (!ipsa_key_check(name, error))
        return FALSE;

    const IpsaSpan value = rest_of(line, equals + 1);
    scan->name = key;
    scan->prefix = (IpsaSpan){start, value.start};
    if (!verbatim && !ipsa_key_is_prose(type, key))
        return scan_formula((IpsaSpan){equals + 1, line.end}, scan, error);

    g_autoptr(GString) text = g_string_new_len(value.start, line.end - value.start);
    scan->suffix = (IpsaSpan){line.end, line.end};
    scan->next = ipsa_text_after(line);
    if (verbatim)
        scan_verbatim(text, scan);
    else if (ipsa_key_is_notes(type, key))
        scan_notes(ipsa_line_indent(line), text, scan);
    scan->text = ipsa_span_copy(ipsa_span_trim(ipsa_span(text->str)));
    return TRUE;
}

gboolean ipsa_key_check(const char *key, GError **error)
{
    const IpsaSpan trimmed = ipsa_span_trim(ipsa_span(key));
    if (ipsa_span_is_empty(trimmed))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "the name is missing");
    if (ipsa_span_size(trimmed) < strlen(key) || strchr("#%;[", *key) || strpbrk(key, "=|\r\n"))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "“%s” is not a name; use letters, digits and _, starting with a letter",
                         ipsa_span_excerpt(ipsa_span(key)).text);
    return TRUE;
}
