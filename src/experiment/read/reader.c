#include "experiment/read/reader.h"

#include "base/number.h"
#include "base/spelling.h"
#include "base/vector.h"

gpointer ipsa_reader_keep(const IpsaReader *reader, gpointer memory)
{
    g_ptr_array_add(reader->built->owned, memory);
    return memory;
}

gboolean ipsa_word_is_among(const char *word, const char *const *words)
{
    while (*words && g_ascii_strcasecmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

static const char *spelt_out(const char *key)
{
    static const char *const letters[][2] = {{"α", "alpha"}, {"λ", "lambda"}, {"β", "beta"}};
    for (size_t i = 0; i < G_N_ELEMENTS(letters); i++) {
        if (g_str_has_prefix(key, letters[i][0]))
            return letters[i][1];
    }
    return key;
}

void ipsa_reader_refuse_key(const IpsaReader *reader, const IpsaSection *section, const char *key,
                            const char *const *known)
{
    const char *nearest = ipsa_nearest_word(spelt_out(key), known);
    g_autofree char *list = g_strjoinv(", ", (char **)known);
    if (nearest)
        ipsa_reader_refuse(reader, section, key, "unknown key; did you mean “%s”?", nearest);
    else
        ipsa_reader_refuse(reader, section, key, "unknown key; the keys here are %s", list);
}

void ipsa_reader_check_keys(const IpsaReader *reader, const IpsaSection *section,
                            const char *const *known)
{
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        const char *key = ipsa_section_at(section, i)->key;
        if (!ipsa_word_is_among(key, known))
            ipsa_reader_refuse_key(reader, section, key, known);
    }
}

gboolean ipsa_check_case(const IpsaReader *reader, const IpsaSection *section,
                         IpsaSeverity severity)
{
    gboolean sound = TRUE;
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        const char *name = ipsa_section_at(section, i)->key;
        if (ipsa_definition_of(reader->document, name))
            continue;
        ipsa_diagnose(reader->diagnostics, severity, section, name,
                      "a case replaces names of [define], and “%s” is not one", name);
        sound = FALSE;
    }
    return sound;
}

void ipsa_experiment_restart_random(IpsaScope *scope, const IpsaDocument *document,
                                    const IpsaSection *section, const char *key)
{
    g_autofree char *stream = ipsa_stream_name(document, section, key);
    ipsa_scope_restart_random(scope, stream);
}

IpsaMatrix *ipsa_reader_matrix(const IpsaReader *reader, const IpsaSection *section,
                               const char *key, IpsaSeverity severity)
{
    const char *text = ipsa_section_get(section, key);
    if (!text)
        return NULL;
    g_autofree char *stream = ipsa_stream_name(reader->document, section, key);
    g_autoptr(GString) signature = g_string_new(NULL);
    if (!ipsa_values_sign(reader->values, signature, key, text, stream))
        return NULL;

    g_autoptr(GError) error = NULL;
    IpsaScope *scope = ipsa_values_scope(reader->values);
    ipsa_scope_restart_random(scope, stream);
    IpsaMatrix *value = ipsa_evaluate(text, scope, &error);
    if (!value)
        ipsa_diagnose(reader->diagnostics, severity, section, key, "%s", error->message);
    return value;
}

double ipsa_reader_number(const IpsaReader *reader, const IpsaSection *section, const char *key,
                          double fallback)
{
    if (!ipsa_section_find(section, key))
        return fallback;
    g_autoptr(IpsaMatrix) value = ipsa_reader_matrix(reader, section, key, IPSA_SEVERITY_ERROR);
    if (!value)
        return NAN;
    if (!ipsa_matrix_is_scalar(value))
        ipsa_reader_refuse(reader, section, key, "this is %zu×%zu, but one number is needed",
                           value->rows, value->cols);
    else if (!(value->data[0] >= 0))
        ipsa_reader_refuse(reader, section, key, "this is %s, but it cannot be less than 0",
                           ipsa_number_exact(value->data[0]).text);
    else
        return value->data[0];
    return NAN;
}

double ipsa_reader_whole(const IpsaReader *reader, const IpsaSection *section, const char *key,
                         double fallback, double least, double most)
{
    const double value = ipsa_reader_number(reader, section, key, fallback);
    /* 1.1*100 is meant to be 110. */
    const double whole = round(value);
    if (whole > most)
        ipsa_reader_refuse(reader, section, key, "%s is past the limit of %s",
                           ipsa_number_exact(value).text, ipsa_number_grouped((guint64)most).text);
    else if (whole < least || fabs(value - whole) > 4 * DBL_EPSILON * whole)
        ipsa_reader_refuse(reader, section, key,
                           "this is %s, but a whole number of at least %d is needed",
                           ipsa_number_exact(value).text, (int)least);
    else
        return whole;
    return NAN;
}

double ipsa_reader_time_limit(const IpsaReader *reader, const IpsaSection *section, double fallback)
{
    const double seconds = ipsa_reader_number(reader, section, "time-limit", fallback);
    return seconds == 0 ? INFINITY : seconds;
}

const double *ipsa_reader_point(const IpsaReader *reader, const IpsaSection *section,
                                const char *key)
{
    const size_t d = reader->built->experiment.dimension;
    g_autoptr(IpsaMatrix) value = ipsa_reader_matrix(reader, section, key, IPSA_SEVERITY_ERROR);
    if (!value)
        return NULL;

    const gboolean scalar = ipsa_matrix_is_scalar(value);
    if (!scalar && (!ipsa_matrix_is_vector(value) || ipsa_matrix_stored(value) != d)) {
        ipsa_reader_refuse(reader, section, key,
                           "this is %zu×%zu, but a point in dimension %zu needs a row or column of "
                           "%zu, or one number for all its entries",
                           value->rows, value->cols, d, d);
        return NULL;
    }
    double *point = ipsa_reader_keep(reader, g_new(double, d));
    for (size_t i = 0; i < d; i++) {
        point[i] = value->data[scalar ? 0 : i];
        if (!isfinite(point[i])) {
            ipsa_reader_refuse(reader, section, key, "entry %zu is not a finite number", i + 1);
            return NULL;
        }
    }
    return point;
}

IpsaSetting *ipsa_reader_settings(const IpsaSection *section)
{
    const guint count = ipsa_section_size(section);
    IpsaSetting *settings = g_new0(IpsaSetting, count + 1);
    for (guint i = 0; i < count; i++) {
        const IpsaEntry *entry = ipsa_section_at(section, i);
        settings[i] = (IpsaSetting){entry->key, entry->text};
    }
    return settings;
}

IpsaCode *ipsa_section_code(const IpsaSection *section)
{
    g_autofree char *lines = ipsa_section_lines(section);
    unsigned line = 0;
    return ipsa_code_parse(
        lines, section->type == IPSA_SECTION_SCRIPT ? IPSA_CODE_SCRIPT : IPSA_CODE_METHOD, &line,
        NULL);
}
