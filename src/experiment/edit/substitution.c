#include "experiment/edit/substitution.h"

#include "base/number.h"
#include "experiment/read/methods.h"

static gboolean is_part_of(gpointer name, G_GNUC_UNUSED gpointer formula, gpointer text)
{
    return strstr(text, name) != NULL;
}

gboolean ipsa_substitution_touches(GHashTable *formulas, const char *text)
{
    /* Spares parsing a large literal. */
    if (!g_hash_table_find(formulas, is_part_of, (gpointer)text))
        return FALSE;
    g_autoptr(IpsaFormula) formula = ipsa_formula_parse(text, NULL);
    for (const char *const *name = formula ? ipsa_formula_names(formula) : NULL; name && *name;
         name++) {
        if (g_hash_table_contains(formulas, *name))
            return TRUE;
    }
    return FALSE;
}

static gboolean continues_name(const char *text)
{
    const gunichar character = g_utf8_get_char(text);
    return g_unichar_isalpha(character) || g_ascii_isdigit(*text) || *text == '_';
}

/* The end of the name, number, quoted path or single character at `text`. */
static const char *end_of_token(const char *text)
{
    if (g_ascii_isdigit(*text)) {
        char *after = NULL;
        g_ascii_strtod(text, &after);
        return after;
    }
    const char *end = g_utf8_next_char(text);
    if (*text == '"' && strchr(end, '"'))
        end = strchr(end, '"') + 1;
    else if (continues_name(text))
        while (continues_name(end))
            end = g_utf8_next_char(end);
    return end;
}

/* The formula `text` without them. To be freed. */
static char *substituted_text(GHashTable *formulas, const char *text)
{
    GString *result = g_string_new(NULL);
    for (const char *token = text, *end = NULL; *token; token = end) {
        end = end_of_token(token);
        g_autofree char *word = g_strndup(token, (size_t)(end - token));
        const char *formula = g_hash_table_lookup(formulas, word);
        if (!formula) {
            g_string_append(result, word);
            continue;
        }
        const gboolean alone = token == text && !*end;
        const gboolean plain = g_ascii_isdigit(*formula) && !*end_of_token(formula);
        if (token > text && (g_ascii_isdigit(token[-1]) || token[-1] == ')'))
            g_string_append_c(result, '*');
        g_string_append_printf(result, alone || (plain && *end != '.') ? "%s" : "(%s)", formula);
    }
    return g_string_free(result, FALSE);
}

GHashTable *ipsa_substitution_new(const IpsaDocument *document, const char *name, double value)
{
    GHashTable *formulas = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_hash_table_insert(formulas, g_strdup(name), g_strdup(ipsa_number_exact(value).text));
    IPSA_FOR_SECTIONS (section, document, IPSA_SECTION_DEFINE) {
        for (guint i = 0; i < ipsa_section_size(section); i++) {
            const IpsaEntry *entry = ipsa_section_at(section, i);
            if (ipsa_substitution_touches(formulas, entry->text))
                g_hash_table_insert(formulas, g_strdup(entry->key),
                                    substituted_text(formulas, entry->text));
        }
    }
    return formulas;
}

static gboolean touches_code(GHashTable *formulas, const IpsaSection *section)
{
    g_autofree char *code = ipsa_section_lines(section);
    g_autofree char *substituted = substituted_text(formulas, code);
    return !g_str_equal(code, substituted);
}

gboolean ipsa_substitution_touches_section(GHashTable *formulas, const IpsaSection *section)
{
    static const char *const prose[] = {"title", "notes",  "source", "kind",
                                        "to",    "method", "label",  NULL};
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        const IpsaEntry *entry = ipsa_section_at(section, i);
        if (!ipsa_word_is_among(entry->key, prose) &&
            ipsa_substitution_touches(formulas, entry->text))
            return TRUE;
    }
    return touches_code(formulas, section);
}

gboolean ipsa_substitution_touches_problem(GHashTable *formulas, const IpsaDocument *document)
{
    for (guint i = 0; i < ipsa_document_size(document); i++) {
        const IpsaSection *section = ipsa_document_at(document, i);
        const IpsaSectionType type = section->type;
        if ((type == IPSA_SECTION_SET || type == IPSA_SECTION_UPPER || type == IPSA_SECTION_LOWER ||
             type == IPSA_SECTION_SCRIPT) &&
            ipsa_substitution_touches_section(formulas, section))
            return TRUE;
    }
    return FALSE;
}

gboolean ipsa_substitution_touches_method(GHashTable *formulas, const IpsaDocument *document,
                                          const IpsaSection *run)
{
    const IpsaSection *method = ipsa_written_method_section(document, ipsa_run_method_name(run));
    return method && ipsa_substitution_touches_section(formulas, method);
}

gboolean ipsa_substitution_touches_all_runs(GHashTable *formulas, const IpsaDocument *document)
{
    IPSA_FOR_SECTIONS (section, document, IPSA_SECTION_QUANTITY) {
        if (ipsa_substitution_touches_section(formulas, section))
            return TRUE;
    }
    const IpsaSection *settings = ipsa_document_first(document, IPSA_SECTION_EXPERIMENT);
    return ipsa_substitution_touches_section(formulas, settings) ||
           ipsa_substitution_touches_problem(formulas, document);
}

void ipsa_substitution_rewrite(GHashTable *formulas, IpsaDocument *document, IpsaSectionId run)
{
    for (guint i = 0; i < ipsa_section_size(ipsa_document_section(document, run)); i++) {
        const IpsaEntry *entry = ipsa_section_at(ipsa_document_section(document, run), i);
        if (g_ascii_strcasecmp(entry->key, "method") != 0 &&
            ipsa_substitution_touches(formulas, entry->text)) {
            g_autofree char *text = substituted_text(formulas, entry->text);
            ipsa_document_set(document, run, entry->key, text);
        }
    }
}
