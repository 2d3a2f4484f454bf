#include "experiment/read/keys.h"

#include "base/hash.h"
#include "experiment/read/methods.h"

typedef struct {
    const IpsaExperiment *experiment;
    const IpsaDocument *document;
    const IpsaStudyPlan *plan;
    IpsaValues *values;
    GHashTable *sources; /* by entry, so that a large literal is read once */
} Hasher;

/* Some texts, with what they mention. */
typedef struct {
    guint64 hash;
    GHashTable *names;
    gboolean random; /* they draw from the streams of their own places in the document */
} Texts;

static Texts new_texts(void)
{
    return (Texts){.names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

static void clear_texts(Texts *texts)
{
    g_hash_table_unref(texts->names);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Texts, clear_texts)

/* One formula, or the code of a section. */
typedef struct {
    guint64 hash; /* of the text, and of the files that it loads */
    const IpsaMentions *mentions;
} Source;

static Source source_of(const Hasher *hasher, const char *text, const IpsaMentions *mentions)
{
    Source source = {ipsa_hash_text(0, text), mentions};
    for (const IpsaFileReference *file = mentions->files; file->path; file++) {
        g_autofree char *path = ipsa_values_path(hasher->values, file->path);
        source.hash = ipsa_hash_number(source.hash, ipsa_hash_file(path));
    }
    return source;
}

static void add_source(const Hasher *hasher, const Source *source, Texts *texts)
{
    texts->hash = ipsa_hash_number(texts->hash, source->hash);
    texts->random = texts->random || ipsa_values_are_random(hasher->values, source->mentions);
    for (char **name = source->mentions->names; *name; name++)
        g_hash_table_add(texts->names, g_strdup(*name));
}

static void add_entry(const Hasher *hasher, const IpsaEntry *entry, Texts *texts)
{
    if (!g_hash_table_contains(hasher->sources, entry)) {
        const Source source =
            source_of(hasher, entry->text, ipsa_values_mentions(hasher->values, entry->text));
        g_hash_table_insert(hasher->sources, (gpointer)entry, g_memdup2(&source, sizeof source));
    }
    texts->hash = ipsa_hash_text(texts->hash, entry->key);
    add_source(hasher, g_hash_table_lookup(hasher->sources, entry), texts);
}

static gboolean is_cosmetic(const IpsaSection *section, const char *key)
{
    static const char *const of_experiment[] = {"title", "notes", "source", NULL};
    static const char *const of_run[] = {"hidden", "colour", "dash", "marker", NULL};
    return (section->type == IPSA_SECTION_EXPERIMENT && ipsa_word_is_among(key, of_experiment)) ||
           (section->type == IPSA_SECTION_RUN && ipsa_word_is_among(key, of_run)) ||
           (section->type == IPSA_SECTION_QUANTITY && g_ascii_strcasecmp(key, "label") == 0);
}

static void add_section(const Hasher *hasher, const IpsaSection *section, Texts *texts)
{
    texts->hash = ipsa_hash_text(texts->hash, ipsa_section_word(section->type));
    if (section->type == IPSA_SECTION_QUANTITY)
        texts->hash = ipsa_hash_text(texts->hash, section->label);
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        if (!is_cosmetic(section, ipsa_section_at(section, i)->key))
            add_entry(hasher, ipsa_section_at(section, i), texts);
    }
    if (!ipsa_section_holds_code(section->type))
        return;
    g_autofree char *lines = ipsa_section_lines(section);
    g_autoptr(IpsaCode) code = ipsa_section_code(section);
    g_autoptr(IpsaMentions) mentions = code ? ipsa_code_mentions(code) : NULL;
    if (!mentions)
        return;
    const Source source = source_of(hasher, lines, mentions);
    add_source(hasher, &source, texts);
}

/* What every run depends on, but for [define]. */
static Texts shared_texts(const Hasher *hasher)
{
    static const IpsaSectionType types[] = {IPSA_SECTION_EXPERIMENT, IPSA_SECTION_SCRIPT,
                                            IPSA_SECTION_SET,        IPSA_SECTION_UPPER,
                                            IPSA_SECTION_LOWER,      IPSA_SECTION_QUANTITY};
    const char *const words[] = {hasher->experiment->judged->name, hasher->plan->x.name,
                                 hasher->plan->y.name};
    Texts texts = new_texts();
    for (size_t i = 0; i < G_N_ELEMENTS(words) && words[i]; i++)
        texts.hash = ipsa_hash_text(texts.hash, words[i]);
    texts.hash = ipsa_hash_number(texts.hash, ipsa_built(hasher->experiment)->built_ins_read);
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        IPSA_FOR_SECTIONS (section, hasher->document, types[i])
            add_section(hasher, section, &texts);
    }
    return texts;
}

static Texts run_texts(const Hasher *hasher, const IpsaSection *run, guint64 *place)
{
    const IpsaSection *sections[] = {
        run, ipsa_written_method_section(hasher->document, ipsa_run_method_name(run))};
    Texts texts = new_texts();
    for (size_t i = 0; i < G_N_ELEMENTS(sections) && sections[i]; i++) {
        g_autofree char *stream = ipsa_stream_name(hasher->document, sections[i], NULL);
        *place = ipsa_hash_text(*place, stream);
        add_section(hasher, sections[i], &texts);
    }
    return texts;
}

static gboolean is_varied(const IpsaStudyPlan *plan, const char *name)
{
    return g_strcmp0(name, plan->x.name) == 0 || g_strcmp0(name, plan->y.name) == 0;
}

/* Adds the definitions that `texts` use, directly or not, and that neither a [case], which may be
 * NULL, nor the grid replaces. */
static void add_definitions(const Hasher *hasher, const IpsaSection *formulas, Texts *texts)
{
    for (guint s = ipsa_document_size(hasher->document); s-- > 0;) {
        const IpsaSection *section = ipsa_document_at(hasher->document, s);
        for (guint i = section->type == IPSA_SECTION_DEFINE ? ipsa_section_size(section) : 0;
             i-- > 0;) {
            const IpsaEntry *entry = ipsa_section_at(section, i);
            if (!g_hash_table_remove(texts->names, entry->key))
                continue;
            /* Its place says which other names it sees. */
            texts->hash = ipsa_hash_text(texts->hash, entry->key);
            if (!is_varied(hasher->plan, entry->key) && !ipsa_section_find(formulas, entry->key))
                add_entry(hasher, entry, texts);
        }
    }
}

static void add_name(gpointer name, G_GNUC_UNUSED gpointer value, gpointer names)
{
    g_hash_table_add(names, g_strdup(name));
}

/* The hash of `own` in a case, with the case's formulas and the definitions behind both. */
static guint64 hash_in_case(const Hasher *hasher, const IpsaSection *formulas, const Texts *own)
{
    g_auto(Texts) texts = new_texts();
    texts.hash = own->hash;
    g_hash_table_foreach(own->names, add_name, texts.names);
    for (guint i = 0; i < ipsa_section_size(formulas); i++)
        add_entry(hasher, ipsa_section_at(formulas, i), &texts);
    add_definitions(hasher, formulas, &texts);
    return texts.hash;
}

/* A function that a case defines may draw random numbers where the one that it replaces does not.
 */
static gboolean defines_a_function(const IpsaSection *formulas)
{
    for (guint i = 0; i < ipsa_section_size(formulas); i++) {
        if (strchr(ipsa_section_at(formulas, i)->text, '@'))
            return TRUE;
    }
    return FALSE;
}

void ipsa_read_keys(const IpsaReader *reader, IpsaStudyPlan *plan)
{
    guint64 *keys = ipsa_reader_keep(reader, g_new0(guint64, plan->named_count * plan->run_count));
    plan->keys = keys;
    if (ipsa_diagnostics_first_error(reader->diagnostics))
        return;
    g_autoptr(GHashTable) sources = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    const Hasher hasher = {&reader->built->experiment, reader->document, plan, reader->values,
                           sources};
    g_auto(Texts) shared = shared_texts(&hasher);
    g_autofree guint64 *of_case = g_new0(guint64, plan->named_count);
    for (size_t i = 0; i < plan->named_count; i++)
        of_case[i] = hash_in_case(&hasher, plan->named[i].section, &shared);

    for (size_t run = 0; run < plan->run_count; run++) {
        guint64 place = 0;
        g_auto(Texts) own =
            run_texts(&hasher, hasher.experiment->runs[plan->first_run + run].section, &place);
        for (size_t i = 0; i < plan->named_count; i++) {
            const IpsaSection *formulas = plan->named[i].section;
            const guint64 key = ipsa_hash_number(ipsa_hash_number(0, of_case[i]),
                                                 hash_in_case(&hasher, formulas, &own));
            keys[run * plan->named_count + i] =
                own.random || defines_a_function(formulas) ? ipsa_hash_number(key, place) : key;
        }
    }
}
