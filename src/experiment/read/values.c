#include "experiment/read/values.h"

#include <glib/gstdio.h>
#include <stdint.h>

#include "base/error.h"
#include "base/number.h"

typedef struct {
    char *digest;
    gboolean sound;  /* it has a value */
    gboolean random; /* it is a function that may draw random numbers when it is called */
} Definition;

struct IpsaValues {
    IpsaScope *scope;
    size_t dimension;
    guint32 seed;
    char *folder;
    IpsaDataFiles *files; /* the scope's */
    const IpsaValues *previous;
    IpsaScriptResult *script;
    GHashTable *mentions;    /* by text. Builds hand these on, so a large literal is parsed once. */
    GHashTable *definitions; /* by name */
    size_t entries;
};

static void free_definition(gpointer data)
{
    Definition *definition = data;
    g_free(definition->digest);
    g_free(definition);
}

IpsaValues *ipsa_values_new(const IpsaDocument *document, size_t dimension, guint32 seed,
                            const IpsaValues *previous, GCancellable *cancellable)
{
    IpsaValues *values = g_new(IpsaValues, 1);
    *values = (IpsaValues){
        .scope = ipsa_scope_new(dimension, seed),
        .dimension = dimension,
        .seed = seed,
        .folder = g_strdup(ipsa_document_folder(document)),
        .previous = previous,
        .mentions =
            g_hash_table_new_full(g_str_hash, g_str_equal, (GDestroyNotify)g_ref_string_release,
                                  (GDestroyNotify)ipsa_mentions_unref),
        .definitions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_definition),
    };
    values->files =
        ipsa_data_files_attach(values->scope, values->folder, previous ? previous->files : NULL);
    ipsa_scope_set_cancellable(values->scope, cancellable);
    return values;
}

void ipsa_values_follow(IpsaValues *values, const IpsaValues *previous)
{
    values->previous = previous;
}

void ipsa_values_finish(IpsaValues *values)
{
    values->previous = NULL;
    ipsa_scope_set_cancellable(values->scope, NULL);
}

void ipsa_values_free(IpsaValues *values)
{
    ipsa_scope_free(values->scope);
    g_clear_pointer(&values->script, ipsa_script_result_unref);
    g_hash_table_unref(values->mentions);
    g_hash_table_unref(values->definitions);
    g_free(values->folder);
    g_free(values);
}

IpsaScope *ipsa_values_scope(const IpsaValues *values)
{
    return values->scope;
}

IpsaDataFiles *ipsa_values_files(const IpsaValues *values)
{
    return values->files;
}

/* Text that is no formula mentions nothing; whoever evaluates it reports why. */
static IpsaMentions *parse_mentions(const char *text)
{
    g_autoptr(IpsaFormula) formula = ipsa_formula_parse(text, NULL);
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    return formula ? ipsa_mentions_ref(ipsa_formula_mentions(formula)) : ipsa_mentions_new(none);
}

const IpsaMentions *ipsa_values_mentions(IpsaValues *values, const char *text)
{
    gpointer key = NULL;
    gpointer known = g_hash_table_lookup(values->mentions, text);
    if (known)
        return known;
    for (const IpsaValues *other = values->previous; other && !known; other = other->previous)
        g_hash_table_lookup_extended(other->mentions, text, &key, &known);
    IpsaMentions *mentions = known ? ipsa_mentions_ref(known) : parse_mentions(text);
    g_hash_table_insert(values->mentions,
                        known ? g_ref_string_acquire(key) : g_ref_string_new(text), mentions);
    return mentions;
}

const char *const *ipsa_values_names_in(IpsaValues *values, const char *text)
{
    return (const char *const *)ipsa_values_mentions(values, text)->names;
}

char *ipsa_values_path(const IpsaValues *values, const char *name)
{
    return values->folder && !g_path_is_absolute(name)
               ? g_build_filename(values->folder, name, NULL)
               : g_strdup(name);
}

static void sign_file(const IpsaValues *values, GString *signature, const char *name)
{
    g_autofree char *path = ipsa_values_path(values, name);
    GStatBuf status;
    if (g_stat(path, &status) == 0)
        g_string_append_printf(signature, "file %s %jd %jd %jd.%ld\n", path,
                               (intmax_t)status.st_ino, (intmax_t)status.st_size,
                               (intmax_t)status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
    else /* Nothing is known of it, so let no other signature match. */
        g_string_append_printf(signature, "file %jd\n", (intmax_t)g_get_monotonic_time());
}

/* The NUL ends a field beyond doubt, since no text holds one. */
static void sign_text(GString *signature, const char *text)
{
    g_string_append_len(signature, text, (gssize)strlen(text) + 1);
}

gboolean ipsa_values_are_random(const IpsaValues *values, const IpsaMentions *mentions)
{
    for (char **name = mentions->names; *name; name++) {
        const Definition *definition = g_hash_table_lookup(values->definitions, *name);
        if (definition && definition->random)
            return TRUE;
    }
    return ipsa_mentions_are_random(mentions);
}

static gboolean sign(const IpsaValues *values, GString *signature, const char *text,
                     const IpsaMentions *mentions, const char *stream)
{
    sign_text(signature, text);
    if (ipsa_values_are_random(values, mentions))
        g_string_append_printf(signature, "random %u %s\n", values->seed, stream);
    for (const IpsaFileReference *file = mentions->files; file->path; file++)
        sign_file(values, signature, file->path);

    gboolean sound = TRUE;
    for (char **name = mentions->names; *name; name++) {
        const Definition *definition = g_hash_table_lookup(values->definitions, *name);
        if (definition) {
            sign_text(signature, *name);
            sign_text(signature, definition->digest);
            sound = sound && definition->sound;
        } else if (g_str_equal(*name, "d")) {
            g_string_append_printf(signature, "d %zu\n", values->dimension);
        }
    }
    return sound;
}

gboolean ipsa_values_sign(IpsaValues *values, GString *signature, const char *key, const char *text,
                          const char *stream)
{
    sign_text(signature, key);
    return sign(values, signature, text, ipsa_values_mentions(values, text), stream);
}

gboolean ipsa_values_sign_code(IpsaValues *values, GString *signature, const IpsaCode *code,
                               const char *stream)
{
    g_autoptr(IpsaMentions) mentions = ipsa_code_mentions(code);
    return sign(values, signature, code->text, mentions, stream);
}

char *ipsa_stream_name(const IpsaDocument *document, const IpsaSection *section, const char *key)
{
    if (section->type == IPSA_SECTION_DEFINE || section->type == IPSA_SECTION_CASE)
        return g_strconcat("define.", key, NULL);
    guint position = 1;
    for (const IpsaSection *other = ipsa_document_first(document, section->type);
         other && other->id != section->id; other = ipsa_document_next(document, other))
        position++;
    g_autofree char *name = g_ascii_strdown(key ? key : "", -1);
    return g_strdup_printf("%s.%u.%s", ipsa_section_word(section->type), position, name);
}

char *ipsa_signature_digest(const GString *signature)
{
    return g_compute_checksum_for_data(G_CHECKSUM_SHA1, (const guchar *)signature->str,
                                       signature->len);
}

gboolean ipsa_values_account(IpsaValues *values, const IpsaMatrix *matrix, GError **error)
{
    values->entries += ipsa_matrix_stored(matrix);
    return values->entries <= IPSA_MAX_FORMULA_MEMORY ||
           ipsa_fail(error, IPSA_ERROR_LIMIT,
                     "the matrices of this preset pass the limit of %s entries in all",
                     ipsa_number_grouped(IPSA_MAX_FORMULA_MEMORY).text);
}

static gboolean check_name(const IpsaValues *values, const char *name, GError **error)
{
    if (!ipsa_name_is_valid(name))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "a name is a letter followed by letters, digits and underscores");
    if (g_str_equal(name, "d") || g_str_equal(name, "n"))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "%s already means the %s; choose another name",
                         name, *name == 'd' ? "dimension" : "step number");
    if (g_hash_table_contains(values->definitions, name))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "%s is defined twice", name);
    return TRUE;
}

static gboolean account_for(IpsaValues *values, const char *name, GError **error)
{
    const IpsaMatrix *matrix = ipsa_scope_lookup(values->scope, name);
    return !matrix || ipsa_values_account(values, matrix, error);
}

static gboolean evaluate(IpsaValues *values, const IpsaEntry *entry, const char *digest,
                         const char *stream, GError **error)
{
    for (const IpsaValues *other = values->previous; other; other = other->previous) {
        const Definition *before = g_hash_table_lookup(other->definitions, entry->key);
        if (before && before->sound && g_str_equal(before->digest, digest))
            return ipsa_scope_adopt(values->scope, other->scope, entry->key);
    }
    ipsa_scope_restart_random(values->scope, stream);
    return ipsa_define(entry->key, entry->text, values->scope, error);
}

/* Takes `digest`. */
static void record(IpsaValues *values, const char *name, char *digest, gboolean sound,
                   gboolean random)
{
    Definition *definition = g_new(Definition, 1);
    *definition = (Definition){digest, sound, random && ipsa_scope_handle(values->scope, name)};
    g_hash_table_insert(values->definitions, g_strdup(name), definition);
}

void ipsa_values_define(IpsaValues *values, const IpsaSection *section, const IpsaEntry *entry,
                        GPtrArray *diagnostics)
{
    g_autoptr(GError) error = NULL;
    if (check_name(values, entry->key, &error)) {
        g_autofree char *stream = ipsa_stream_name(NULL, section, entry->key);
        g_autoptr(GString) signature = g_string_new(NULL);
        gboolean sound = ipsa_values_sign(values, signature, entry->key, entry->text, stream);
        char *digest = ipsa_signature_digest(signature);
        sound = sound && values->entries <= IPSA_MAX_FORMULA_MEMORY &&
                evaluate(values, entry, digest, stream, &error) &&
                account_for(values, entry->key, &error);
        record(values, entry->key, digest, sound,
               ipsa_values_are_random(values, ipsa_values_mentions(values, entry->text)));
    }
    if (error)
        ipsa_diagnose(diagnostics, IPSA_SEVERITY_ERROR, section, entry->key, "%s", error->message);
}

void ipsa_values_define_number(IpsaValues *values, const char *name, double number)
{
    g_autoptr(IpsaMatrix) value = ipsa_matrix_new_scalar(number);
    ipsa_scope_define(values->scope, name, value);
    record(values, name, g_strdup(ipsa_number_exact(number).text), TRUE, FALSE);
}

/* Takes `result`. */
static void define_script(IpsaValues *values, const IpsaSection *section, IpsaScriptResult *result,
                          GPtrArray *diagnostics)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GHashTable) counted = g_hash_table_new(NULL, NULL);
    values->script = result;
    for (size_t i = 0; result->names[i]; i++) {
        const char *name = result->names[i];
        if (g_str_equal(name, "d") && values->dimension > 0)
            continue;
        const gboolean sound =
            result->scope && ipsa_scope_adopt(values->scope, result->scope, name);
        if (sound && !error && g_hash_table_add(counted, ipsa_scope_lookup(values->scope, name)))
            account_for(values, name, &error);
        record(values, name, g_strdup(result->digests[i]), sound, result->random);
    }
    if (error)
        ipsa_diagnose(diagnostics, IPSA_SEVERITY_ERROR, section, NULL, "%s", error->message);
}

void ipsa_values_run_script(IpsaValues *values, const IpsaSection *section, const IpsaCode *code,
                            GPtrArray *diagnostics)
{
    g_autoptr(GString) signature = g_string_new(NULL);
    g_autoptr(IpsaMentions) mentions = ipsa_code_mentions(code);
    const gboolean sound = sign(values, signature, code->text, mentions, "script");
    g_autofree char *digest = ipsa_signature_digest(signature);
    IpsaScriptResult *result = values->previous ? values->previous->script : NULL;
    if (result && result->scope && g_str_equal(result->digest, digest)) {
        ipsa_script_result_ref(result);
    } else {
        result = ipsa_script_result_new(section, code, g_steal_pointer(&digest),
                                        sound ? values->scope : NULL, diagnostics);
        result->random = ipsa_values_are_random(values, mentions);
    }
    define_script(values, section, result, diagnostics);
}

void ipsa_values_take_script(IpsaValues *values, const IpsaSection *section, const IpsaValues *from,
                             GPtrArray *diagnostics)
{
    define_script(values, section, ipsa_script_result_ref(from->script), diagnostics);
}

const IpsaScriptResult *ipsa_values_script(const IpsaValues *values)
{
    return values->script;
}
