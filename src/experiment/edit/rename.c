#include "experiment/edit/rename.h"

#include "base/error.h"
#include "engine/written/calls.h"
#include "engine/written/lines.h"
#include "experiment/cases.h"
#include "experiment/edit/uses.h"
#include "experiment/read/methods.h"
#include "preset/outline.h"

/* One walk over the uses of a name, which the section `owner` gives. */
typedef struct {
    const IpsaDocument *document;
    const IpsaSection *owner;
    const char *name;
    IpsaDocument *copy; /* in which each use becomes `replacement`; NULL only to count them */
    const char *replacement;
    gboolean hidden;      /* the script has its own, which is the one seen after it */
    gboolean calls_apart; /* in methods and quantities, a call of it is the problem's function */
    guint count;
    const char *obstacle; /* why the uses cannot all be replaced */
} Walk;

static gboolean is_step_name(const char *name)
{
    return g_strv_contains(ipsa_seen_names, name) || g_str_equal(name, "xnext") ||
           g_str_equal(name, "n");
}

static gboolean runs_method(const Walk *walk, const IpsaSection *run, const IpsaSection *method)
{
    return ipsa_written_method_section(walk->document, ipsa_run_method_name(run)) == method;
}

static gboolean gives_schedule(const IpsaSection *run, const char *name)
{
    const IpsaEntry *entry = ipsa_section_find(run, name);
    return entry && g_str_equal(entry->key, name) && !ipsa_word_is_among(name, ipsa_run_keys());
}

/* Empty if the name is the method's own: a variable, or a schedule that all its runs give. */
static GArray *uses_in_method(const Walk *walk, const IpsaSection *method, const char *code)
{
    int runs = 0;
    int giving = 0;
    IPSA_FOR_SECTIONS (run, walk->document, IPSA_SECTION_RUN) {
        runs += runs_method(walk, run, method);
        giving += runs_method(walk, run, method) && gives_schedule(run, walk->name);
    }
    gboolean own;
    const gboolean shadowed = is_step_name(walk->name) || (runs > 0 && giving == runs);
    return ipsa_uses_in_code(shadowed ? "" : code, walk->name, walk->calls_apart, &own);
}

/* Whether what is measured of this run takes the name from its method. */
static gboolean method_shadows(const Walk *walk, const IpsaSection *run)
{
    const char *name = ipsa_run_method_name(run);
    const IpsaSection *written = ipsa_written_method_section(walk->document, name);
    if (written) {
        g_autofree char *code = ipsa_section_lines(written);
        g_autoptr(GArray) uses = uses_in_method(walk, written, code);
        return uses->len == 0 &&
               (gives_schedule(run, walk->name) || ipsa_section_assigns(written, walk->name));
    }
    const IpsaMethod *shipped = ipsa_shipped_method_find(name);
    g_auto(GStrv) variables = ipsa_outline_names(shipped ? shipped->lines : "");
    return gives_schedule(run, walk->name) ||
           g_strv_contains((const char *const *)variables, walk->name);
}

/* The quantity that the name means in a formula of `section`, or NULL. */
static const IpsaSection *quantity_seen(const Walk *walk, const IpsaSection *section)
{
    IPSA_FOR_SECTIONS (quantity, walk->document, IPSA_SECTION_QUANTITY) {
        if (quantity == section)
            break;
        if (g_str_equal(quantity->label, walk->name))
            return quantity;
    }
    return NULL;
}

static void walk_formula(Walk *walk, const IpsaSection *section, const IpsaEntry *entry,
                         gboolean calls_apart)
{
    g_autoptr(GArray) uses = ipsa_uses_in_formula(entry->text, walk->name, calls_apart);
    walk->count += uses->len;
    if (!walk->copy || uses->len == 0)
        return;
    g_autofree char *text = ipsa_uses_replace(entry->text, uses, walk->name, walk->replacement);
    ipsa_document_set(walk->copy, section->id, entry->key, text);
}

/* A quantity's value or a stopping rule: see ipsa_measure_new for the order of their names. */
static void walk_measure(Walk *walk, const IpsaSection *section, const IpsaEntry *entry)
{
    const IpsaSection *quantity = quantity_seen(walk, section);
    if (is_step_name(walk->name))
        return;
    if (quantity || walk->owner->type == IPSA_SECTION_QUANTITY) {
        if (quantity == walk->owner)
            walk_formula(walk, section, entry, FALSE);
        return;
    }
    gboolean shadowed = FALSE;
    gboolean seen = FALSE;
    IPSA_FOR_SECTIONS (run, walk->document, IPSA_SECTION_RUN)
        if (section->type != IPSA_SECTION_RUN || run == section)
            *(method_shadows(walk, run) ? &shadowed : &seen) = TRUE;
    const guint before = walk->count;
    if (!walk->hidden && (seen || !shadowed))
        walk_formula(walk, section, entry, walk->calls_apart);
    if (shadowed && walk->count > before)
        walk->obstacle = "a quantity or a stopping rule takes the name from here in some runs, and "
                         "from the method in others";
}

/* Whether the definition `key` is made after the one walked, and so can use it. */
static gboolean is_defined_later(const Walk *walk, const char *key)
{
    gboolean passed = FALSE;
    IPSA_FOR_SECTIONS (section, walk->document, IPSA_SECTION_DEFINE) {
        for (guint i = 0; i < ipsa_section_size(section); i++) {
            if (g_str_equal(ipsa_section_at(section, i)->key, key))
                return passed;
            passed = passed || g_str_equal(ipsa_section_at(section, i)->key, walk->name);
        }
    }
    return TRUE;
}

#define AMONG(key, ...) ipsa_word_is_among(key, (const char *const[]){__VA_ARGS__, NULL})

/* Whether the entry is a formula in which the name is the definition. */
static gboolean sees_definition(const Walk *walk, IpsaSectionType type, const char *key)
{
    const gboolean seen = !walk->hidden;
    switch (type) {
    case IPSA_SECTION_DEFINE:
    case IPSA_SECTION_CASE:
        return is_defined_later(walk, key);
    case IPSA_SECTION_EXPERIMENT:
        return AMONG(key, "seed") || (seen && !AMONG(key, "title", "notes", "source"));
    case IPSA_SECTION_SET:
    case IPSA_SECTION_UPPER:
    case IPSA_SECTION_LOWER:
        return seen && !AMONG(key, "kind", "to") &&
               !(g_str_equal(walk->name, "x") && AMONG(key, "F", "phi", "value")) &&
               !(g_str_equal(walk->name, "y") && AMONG(key, "value"));
    case IPSA_SECTION_RUN:
        return seen && !AMONG(key, "method", "hidden", "colour", "dash", "marker");
    case IPSA_SECTION_VIEW:
        return seen && AMONG(key, "solution-grid", "solution-given", "solution-truth",
                             "solution-beside", "image-rows");
    case IPSA_SECTION_SWEEP:
    case IPSA_SECTION_STUDY:
        return AMONG(key, "x", "y", "vary") || (seen && !AMONG(key, "run", "measure"));
    default:
        return FALSE;
    }
}

static gboolean is_measure(IpsaSectionType type, const char *key)
{
    if (type == IPSA_SECTION_QUANTITY)
        return AMONG(key, "value");
    return (type == IPSA_SECTION_EXPERIMENT || type == IPSA_SECTION_RUN) && AMONG(key, "stop");
}

static void walk_code(Walk *walk, const IpsaSection *section)
{
    g_autofree char *code = ipsa_section_lines(section);
    const gboolean script = section->type == IPSA_SECTION_SCRIPT;
    gboolean own;
    g_autoptr(GArray) uses = script ? ipsa_uses_in_code(code, walk->name, FALSE, &own)
                                    : uses_in_method(walk, section, walk->hidden ? "" : code);
    walk->count += uses->len;
    if (!walk->copy || uses->len == 0)
        return;
    if (ipsa_section_assigns(section, walk->replacement))
        walk->obstacle = "the script or a method has a variable of this name";
    g_autofree char *text = ipsa_uses_replace(code, uses, walk->name, walk->replacement);
    ipsa_document_set_lines(walk->copy, section->id, text);
}

/* A case's value for the name, or a run's schedule that stands in for it, is renamed with it. */
static gboolean replaces_it(const Walk *walk, const IpsaSection *section)
{
    if (section->type == IPSA_SECTION_CASE)
        return TRUE;
    if (section->type != IPSA_SECTION_RUN || walk->hidden || !gives_schedule(section, walk->name))
        return FALSE;
    return ipsa_written_method_section(walk->document, ipsa_run_method_name(section)) &&
           !method_shadows(walk, section);
}

static void walk_section(Walk *walk, const IpsaSection *section)
{
    const gboolean definition = walk->owner->type == IPSA_SECTION_DEFINE;
    for (guint i = 0; i < ipsa_section_size(section); i++) {
        const IpsaEntry *entry = ipsa_section_at(section, i);
        if (!strstr(entry->text, walk->name))
            continue;
        if (is_measure(section->type, entry->key))
            walk_measure(walk, section, entry);
        else if (definition && sees_definition(walk, section->type, entry->key))
            walk_formula(walk, section, entry, FALSE);
    }
    if (definition && ipsa_section_holds_code(section->type))
        walk_code(walk, section);
    if (definition && walk->copy && replaces_it(walk, section) &&
        !ipsa_document_rename_key(walk->copy, section->id, walk->name, walk->replacement, NULL))
        walk->obstacle = "a case or a run has a field of this name";
}

static Walk walk_uses(const IpsaDocument *document, IpsaSectionId owner, const char *name,
                      IpsaDocument *copy, const char *replacement)
{
    Walk walk = {.document = document,
                 .owner = ipsa_document_section(document, owner),
                 .name = name,
                 .copy = copy,
                 .replacement = replacement};
    g_autofree char *script =
        ipsa_section_lines(ipsa_document_first(document, IPSA_SECTION_SCRIPT));
    g_array_unref(ipsa_uses_in_code(script ? script : "", name, FALSE, &walk.hidden));
    const char *value = ipsa_section_get(walk.owner, name);
    walk.calls_apart = ipsa_function_find(ipsa_problem_functions, name) && value && *value != '@';
    for (guint i = 0; i < ipsa_document_size(document); i++)
        walk_section(&walk, ipsa_document_at(document, i));
    return walk;
}

static guint count_uses(const IpsaDocument *document, IpsaSectionId owner, const char *name)
{
    return walk_uses(document, owner, name, NULL, NULL).count;
}

/* `document` is `old` with only the owner of the name renamed. Formulas that have been waiting for
 * the new name may take it up, but none may be robbed of what it `meant`, or lose sight of it. */
static gboolean follow(const IpsaDocument *old, IpsaDocument *document, IpsaSectionId owner,
                       const char *before, const char *after, gboolean meant, GError **error)
{
    const guint waiting = count_uses(document, owner, after);
    if (waiting > 0 && (meant || ipsa_name_is_built_in(after) ||
                        ipsa_function_find(ipsa_problem_functions, after)))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "a formula uses %s for something else", after);
    const Walk walk = walk_uses(old, owner, before, document, after);
    if (walk.obstacle)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "%s", walk.obstacle);
    return count_uses(document, owner, after) == waiting + walk.count ||
           ipsa_fail(error, IPSA_ERROR_VALUE, "where %s is used, %s would mean something else",
                     before, after);
}

gboolean ipsa_rename_definition(IpsaDocument *document, IpsaSectionId id, const char *before,
                                const char *after, GError **error)
{
    if (g_str_equal(after, "d") || g_str_equal(after, "n"))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "%s already means the %s", after,
                         *after == 'd' ? "dimension" : "step number");
    if (ipsa_section_assigns(ipsa_document_first(document, IPSA_SECTION_SCRIPT), after))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "the script has a variable of this name");
    g_autoptr(IpsaDocument) old = ipsa_document_copy(document);
    /* Such a definition is refused, so the formulas that have its name do not mean it. */
    if (g_str_equal(before, "d") || g_str_equal(before, "n") || !ipsa_name_is_valid(before) ||
        ipsa_definition_of(old, before)->id != id)
        return ipsa_document_rename_key(document, id, before, after, error);

    return ipsa_document_rename_key(document, id, before, after, error) &&
           follow(old, document, id, before, after, FALSE, error);
}

gboolean ipsa_rename_quantity(IpsaDocument *document, IpsaSectionId id, const char *after,
                              GError **error)
{
    g_autoptr(IpsaDocument) old = ipsa_document_copy(document);
    const char *before = ipsa_document_section(old, id)->label;
    ipsa_document_relabel(document, id, after);
    if (g_str_equal(before, after) || !ipsa_name_is_valid(before))
        return TRUE;
    if (!ipsa_name_is_valid(after))
        return count_uses(old, id, before) == 0 ||
               ipsa_fail(error, IPSA_ERROR_VALUE,
                         "formulas use this quantity, so its name cannot have a hyphen");
    const Walk others = {.document = old, .name = after};
    gboolean meant = ipsa_definition_of(old, after) ||
                     ipsa_section_assigns(ipsa_document_first(old, IPSA_SECTION_SCRIPT), after);
    IPSA_FOR_SECTIONS (run, old, IPSA_SECTION_RUN)
        meant = meant || method_shadows(&others, run);
    return follow(old, document, id, before, after, meant, error);
}
