#include <string.h>

#include "preset/layout.h"
#include "preset/outline.h"

static const char *share(const char *string)
{
    return g_ref_string_acquire((char *)string);
}

static void release(const char *string)
{
    g_ref_string_release((char *)string);
}

void ipsa_shared_assign(const char **string, IpsaSpan span)
{
    const char *old = *string;
    *string = g_ref_string_new_len(span.start, span.end - span.start);
    if (old)
        release(old);
}

static IpsaLines lines_new(void)
{
    const char *empty = g_ref_string_new("");
    return (IpsaLines){empty, share(empty), share(empty), share(empty)};
}

static IpsaLines lines_copy(const IpsaLines *lines)
{
    return (IpsaLines){share(lines->above), share(lines->source), share(lines->prefix),
                       share(lines->suffix)};
}

static void lines_clear(const IpsaLines *lines)
{
    release(lines->above);
    release(lines->source);
    release(lines->prefix);
    release(lines->suffix);
}

static void entry_clear(gpointer data)
{
    const IpsaStoredEntry *entry = data;
    release(entry->shown.key);
    release(entry->shown.text);
    lines_clear(&entry->lines);
}

static void section_clear(gpointer data)
{
    const IpsaStoredSection *section = data;
    release(section->shown.label);
    release(section->gap);
    release(section->code);
    release(section->body);
    release(section->below);
    lines_clear(&section->lines);
    g_array_unref(section->entries);
}

static GArray *array_new(guint element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, FALSE, element_size);
    g_array_set_clear_func(array, clear);
    return array;
}

IpsaSectionId ipsa_section_id_new(void)
{
    static int last;
    return (IpsaSectionId)g_atomic_int_add(&last, 1) + 1;
}

IpsaStoredEntry ipsa_stored_entry_new(void)
{
    const IpsaLines lines = lines_new();
    return (IpsaStoredEntry){{share(lines.above), share(lines.above), 0}, lines};
}

IpsaStoredSection ipsa_stored_section_new(IpsaSectionType type)
{
    const IpsaLines lines = lines_new();
    return (IpsaStoredSection){
        .shown = {ipsa_section_id_new(), type, share(lines.above), 0},
        .gap = share(lines.above),
        .lines = lines,
        .entries = array_new(sizeof(IpsaStoredEntry), entry_clear),
        .code = share(lines.above),
        .body = share(lines.above),
        .below = share(lines.above),
    };
}

IpsaStoredSection ipsa_stored_section_copy(const IpsaStoredSection *section)
{
    const IpsaSection *shown = &section->shown;
    const IpsaStoredSection copy = {
        .shown = {shown->id, shown->type, share(shown->label), shown->line},
        .gap = share(section->gap),
        .lines = lines_copy(&section->lines),
        .entries = array_new(sizeof(IpsaStoredEntry), entry_clear),
        .code = share(section->code),
        .body = share(section->body),
        .below = share(section->below),
    };
    for (guint i = 0; i < section->entries->len; i++) {
        const IpsaStoredEntry *from = ipsa_stored_entry(section, i);
        const IpsaStoredEntry entry = {
            {share(from->shown.key), share(from->shown.text), from->shown.line},
            lines_copy(&from->lines),
        };
        g_array_append_val(copy.entries, entry);
    }
    return copy;
}

IpsaDocument *ipsa_stored_document_new(void)
{
    IpsaDocument *document = g_new(IpsaDocument, 1);
    *document = (IpsaDocument){
        .head = g_ref_string_new(""),
        .sections = array_new(sizeof(IpsaStoredSection), section_clear),
        .newline = "\n",
    };
    return document;
}

IpsaDocument *ipsa_document_copy(const IpsaDocument *document)
{
    IpsaDocument *copy = ipsa_stored_document_new();
    release(copy->head);
    copy->head = share(document->head);
    copy->newline = document->newline;
    copy->folder = g_strdup(document->folder);
    for (guint i = 0; i < document->sections->len; i++) {
        const IpsaStoredSection section =
            ipsa_stored_section_copy(ipsa_stored_section(document, i));
        g_array_append_val(copy->sections, section);
    }
    return copy;
}

void ipsa_document_free(IpsaDocument *document)
{
    if (!document)
        return;
    release(document->head);
    g_array_unref(document->sections);
    g_free(document->folder);
    g_free(document);
}

static gboolean same(const char *a, const char *b)
{
    return a == b || strcmp(a, b) == 0;
}

static gboolean same_lines(const IpsaLines *a, const IpsaLines *b)
{
    return same(a->above, b->above) && same(a->source, b->source);
}

static gboolean same_section(const IpsaStoredSection *a, const IpsaStoredSection *b)
{
    if (a->entries->len != b->entries->len || !same(a->shown.label, b->shown.label) ||
        !same_lines(&a->lines, &b->lines) || !same(a->gap, b->gap) || !same(a->below, b->below) ||
        !same(a->code, b->code) || !same(a->body, b->body))
        return FALSE;
    for (guint i = 0; i < a->entries->len; i++) {
        const IpsaStoredEntry *left = ipsa_stored_entry(a, i);
        const IpsaStoredEntry *right = ipsa_stored_entry(b, i);
        if (!same(left->shown.text, right->shown.text) || !same_lines(&left->lines, &right->lines))
            return FALSE;
    }
    return TRUE;
}

gboolean ipsa_document_equal(const IpsaDocument *a, const IpsaDocument *b)
{
    if (a->sections->len != b->sections->len || !same(a->head, b->head))
        return FALSE;
    for (guint i = 0; i < a->sections->len; i++) {
        if (!same_section(ipsa_stored_section(a, i), ipsa_stored_section(b, i)))
            return FALSE;
    }
    return TRUE;
}

const char *ipsa_document_folder(const IpsaDocument *document)
{
    return document->folder;
}

void ipsa_document_set_folder(IpsaDocument *document, const char *folder)
{
    char *copy = g_strdup(folder);
    g_free(document->folder);
    document->folder = copy;
}

guint ipsa_document_size(const IpsaDocument *document)
{
    return document->sections->len;
}

const IpsaSection *ipsa_document_at(const IpsaDocument *document, guint index)
{
    g_assert(index < document->sections->len);
    return &ipsa_stored_section(document, index)->shown;
}

const IpsaSection *ipsa_document_section(const IpsaDocument *document, IpsaSectionId id)
{
    for (guint i = 0; i < document->sections->len; i++) {
        if (ipsa_document_at(document, i)->id == id)
            return ipsa_document_at(document, i);
    }
    return NULL;
}

static const IpsaSection *first_from(const IpsaDocument *document, guint index,
                                     IpsaSectionType type)
{
    for (; index < document->sections->len; index++) {
        if (ipsa_document_at(document, index)->type == type)
            return ipsa_document_at(document, index);
    }
    return NULL;
}

const IpsaSection *ipsa_document_first(const IpsaDocument *document, IpsaSectionType type)
{
    return first_from(document, 0, type);
}

const IpsaSection *ipsa_document_next(const IpsaDocument *document, const IpsaSection *section)
{
    const ptrdiff_t index = (const IpsaStoredSection *)section - ipsa_stored_section(document, 0);
    return first_from(document, (guint)index + 1, section->type);
}

char *ipsa_section_name(const IpsaSection *section)
{
    return g_strdup_printf("[%s%s%s]", ipsa_section_word(section->type), *section->label ? " " : "",
                           section->label);
}

gboolean ipsa_section_holds_code(IpsaSectionType type)
{
    return type == IPSA_SECTION_SCRIPT || type == IPSA_SECTION_METHOD;
}

char *ipsa_section_lines(const IpsaSection *section)
{
    return g_strdup(section ? ((const IpsaStoredSection *)section)->code : "");
}

gboolean ipsa_section_assigns(const IpsaSection *section, const char *name)
{
    g_auto(GStrv) names =
        ipsa_outline_names(section ? ((const IpsaStoredSection *)section)->code : "");
    return g_strv_contains((const char *const *)names, name);
}

guint ipsa_section_size(const IpsaSection *section)
{
    return section ? ((const IpsaStoredSection *)section)->entries->len : 0;
}

const IpsaEntry *ipsa_section_at(const IpsaSection *section, guint index)
{
    g_assert(index < ipsa_section_size(section));
    return &ipsa_stored_entry((const IpsaStoredSection *)section, index)->shown;
}

const IpsaEntry *ipsa_section_find(const IpsaSection *section, const char *key)
{
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        const IpsaEntry *entry = ipsa_section_at(section, i);
        if (ipsa_section_has_names(section->type) ? strcmp(entry->key, key) == 0
                                                  : g_ascii_strcasecmp(entry->key, key) == 0)
            return entry;
    }
    return NULL;
}

const char *ipsa_section_get(const IpsaSection *section, const char *key)
{
    const IpsaEntry *entry = ipsa_section_find(section, key);
    return entry ? entry->text : NULL;
}
