/* LIBSVM and SVMlight: a sample to a line, as `label index:value index:value …`. */
#include <string.h>

#include "base/error.h"
#include "base/limit.h"
#include "preset/import/readers.h"

/* How many samples are looked at to tell the format, since the first may have no features. */
enum { TELLING_SAMPLES = 20 };

typedef struct {
    IpsaTriplets features; /* `cols` is the greatest index, and the columns are the file's own */
    GArray *labels;
    gboolean from_zero; /* an index 0 has come */
} Samples;

/* Takes the next word off a line; empty at its end or at a comment. */
static IpsaSpan take_word(IpsaSpan *line)
{
    while (line->start < line->end && ipsa_text_space(line->start))
        line->start += ipsa_text_space(line->start);
    const char *start = line->start;
    while (line->start < line->end && *line->start != '#' && !ipsa_text_space(line->start))
        line->start++;
    return (IpsaSpan){start, line->start};
}

static gboolean parse_number(IpsaSpan word, double *value)
{
    return !memchr(word.start, ',', ipsa_span_size(word)) && ipsa_cell_number(word, '.', value);
}

static gboolean is_query(IpsaSpan word)
{
    return g_str_has_prefix(ipsa_span_excerpt(word).text, "qid:");
}

/* An index past the limit is given as some number past it. */
static gboolean parse_pair(IpsaSpan word, size_t *index, double *value)
{
    const char *at = word.start;
    for (*index = 0; at < word.end && g_ascii_isdigit(*at); at++)
        *index = MIN(*index, IPSA_MAX_ENTRIES) * 10 + (size_t)(*at - '0');
    return at > word.start && at < word.end && *at == ':' &&
           parse_number((IpsaSpan){at + 1, word.end}, value);
}

gboolean ipsa_libsvm_is(const char *text)
{
    for (guint seen = 0; *text && seen < TELLING_SAMPLES;) {
        IpsaSpan line = ipsa_text_line(text);
        text = ipsa_text_after(line);
        const IpsaSpan label = take_word(&line);
        if (ipsa_span_is_empty(label))
            continue;
        const IpsaSpan word = take_word(&line);
        size_t index = 0;
        double value = 0;
        if (!parse_number(label, &value))
            return FALSE;
        if (!ipsa_span_is_empty(word))
            return is_query(word) || parse_pair(word, &index, &value);
        seen++;
    }
    return FALSE;
}

static gboolean read_features(Samples *samples, IpsaSpan line, GError **error)
{
    IpsaTriplets *features = &samples->features;
    IpsaSpan word = take_word(&line);
    if (is_query(word))
        word = take_word(&line);
    for (size_t least = 0; !ipsa_span_is_empty(word); word = take_word(&line)) {
        size_t index = 0;
        double value = 0;
        if (!parse_pair(word, &index, &value))
            return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                             "“%s” stands where a feature such as 3:0.5 should be",
                             ipsa_span_excerpt(word).text);
        if (index > IPSA_MAX_ENTRIES)
            return ipsa_fail(error, IPSA_ERROR_LIMIT, "the index of “%s” is past the limit of %d",
                             ipsa_span_excerpt(word).text, IPSA_MAX_ENTRIES);
        if (index < least)
            return ipsa_fail(error, IPSA_ERROR_VALUE,
                             "the index %zu follows %zu, but a line's indices must ascend", index,
                             least - 1);
        ipsa_triplets_add(features, features->rows, index, value);
        features->cols = MAX(features->cols, index);
        samples->from_zero |= index == 0;
        least = index + 1;
    }
    return TRUE;
}

static gboolean read_sample(Samples *samples, IpsaSpan line, GError **error)
{
    const IpsaSpan word = take_word(&line);
    double label = 0;
    if (ipsa_span_is_empty(word))
        return TRUE;
    if (!parse_number(word, &label))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "“%s” stands where the label, which is one number, should be",
                         ipsa_span_excerpt(word).text);
    if (samples->features.rows == IPSA_MAX_ENTRIES)
        return ipsa_fail(error, IPSA_ERROR_LIMIT, "the samples are past the limit of %d",
                         IPSA_MAX_ENTRIES);
    if (!read_features(samples, line, error))
        return FALSE;
    g_array_append_val(samples->labels, label);
    samples->features.rows++;
    return TRUE;
}

static void clear_samples(Samples *samples)
{
    ipsa_triplets_clear(&samples->features);
    g_clear_pointer(&samples->labels, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Samples, clear_samples)

static gboolean read_samples(Samples *samples, const char *text, GError **error)
{
    samples->labels = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint number = 1; *text; number++) {
        const IpsaSpan line = ipsa_text_line(text);
        if (!read_sample(samples, line, error)) {
            g_prefix_error(error, "line %u: ", number);
            return FALSE;
        }
        text = ipsa_text_after(line);
    }
    IpsaTriplets *features = &samples->features;
    features->cols += (size_t)samples->from_zero;
    for (size_t k = 0; !samples->from_zero && k < features->count; k++)
        features->entries[k].col--;
    return features->cols > 0 || ipsa_fail(error, IPSA_ERROR_SYNTAX,
                                           "no line has a feature, such as the 3:0.5 of "
                                           "“+1 3:0.5”, so this is no LIBSVM file");
}

gboolean ipsa_libsvm_has(const char *variable)
{
    return g_strcmp0(variable, "features") == 0 || g_strcmp0(variable, "labels") == 0;
}

IpsaMatrix *ipsa_libsvm_read(const char *text, const char *variable, GError **error)
{
    if (!ipsa_libsvm_has(variable))
        return ipsa_unreadable(error, "it is a LIBSVM file; ask for load(\"…\", \"features\") or "
                                      "load(\"…\", \"labels\")");
    g_auto(Samples) samples = {0};
    if (!read_samples(&samples, text, error))
        return NULL;
    if (g_str_equal(variable, "features"))
        return ipsa_entries_matrix(&samples.features, error);
    IpsaMatrix *labels = ipsa_matrix_new(samples.labels->len, 1, NULL);
    memcpy(labels->data, samples.labels->data, labels->rows * sizeof(double));
    return labels;
}

gboolean ipsa_libsvm_list(const char *text, IpsaCatalogue *catalogue, GError **error)
{
    g_auto(Samples) samples = {0};
    if (!read_samples(&samples, text, error))
        return FALSE;
    const IpsaItem features = {.rows = samples.features.rows, .cols = samples.features.cols};
    const IpsaItem labels = {.rows = features.rows, .cols = 1};
    return ipsa_catalogue_add(catalogue, "features", features, error) &&
           ipsa_catalogue_add(catalogue, "labels", labels, error);
}
