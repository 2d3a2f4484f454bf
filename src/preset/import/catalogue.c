#include "preset/import/catalogue.h"

#include "base/error.h"
#include "preset/limit.h"
#include "preset/text.h"

enum { MOST_NAMES_SHOWN = 8 };

static void free_item(gpointer data)
{
    IpsaItem *item = data;
    g_free(item->name);
    g_free(item);
}

void ipsa_catalogue_clear(IpsaCatalogue *catalogue)
{
    g_clear_pointer(&catalogue->by_name, g_hash_table_unref);
    g_clear_pointer(&catalogue->items, g_ptr_array_unref);
}

const char *ipsa_catalogue_noun(const IpsaCatalogue *catalogue)
{
    return catalogue->noun ? catalogue->noun : "variable";
}

gboolean ipsa_catalogue_add(IpsaCatalogue *catalogue, const char *name, IpsaItem item,
                            GError **error)
{
    if (!catalogue->items) {
        catalogue->items = g_ptr_array_new_with_free_func(free_item);
        catalogue->by_name = g_hash_table_new(g_str_hash, g_str_equal);
    }
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    IpsaItem *kept = g_hash_table_lookup(catalogue->by_name, valid);
    if (!kept) {
        if (catalogue->items->len == IPSA_MAX_VARIABLES)
            return ipsa_fail(error, IPSA_ERROR_LIMIT, "past the limit of %d %ss",
                             IPSA_MAX_VARIABLES, ipsa_catalogue_noun(catalogue));
        kept = g_new(IpsaItem, 1);
        kept->name = g_steal_pointer(&valid);
        g_ptr_array_add(catalogue->items, kept);
        g_hash_table_insert(catalogue->by_name, kept->name, kept);
    }
    item.name = kept->name;
    *kept = item;
    return TRUE;
}

/* The real matrices, or else the rest. */
static GPtrArray *items_that_are(const IpsaCatalogue *catalogue, gboolean real)
{
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < ipsa_catalogue_size(catalogue); i++) {
        IpsaItem *item = catalogue->items->pdata[i];
        if (real == !item->objection)
            g_ptr_array_add(found, item);
    }
    return found;
}

static char *describe(const GPtrArray *items)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(items->len, MOST_NAMES_SHOWN); i++) {
        const IpsaItem *item = items->pdata[i];
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               ipsa_span_excerpt(ipsa_span(item->name)).text);
        if (item->objection)
            g_string_append_printf(text, " (%s)", item->objection);
        else if (item->rows > 0)
            g_string_append_printf(text, " (%zu×%zu)", item->rows, item->cols);
    }
    return g_string_free(g_string_append(text, items->len > MOST_NAMES_SHOWN ? ", …" : ""), FALSE);
}

gboolean ipsa_catalogue_check(const IpsaCatalogue *catalogue, GError **error)
{
    g_autoptr(GPtrArray) others = items_that_are(catalogue, FALSE);
    if (others->len < ipsa_catalogue_size(catalogue))
        return TRUE;
    if (others->len == 0)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "there is no %s in it",
                         ipsa_catalogue_noun(catalogue));
    g_autofree char *held = describe(others);
    return ipsa_fail(error, IPSA_ERROR_VALUE, "there is no real matrix in it, only %s", held);
}

const IpsaItem *ipsa_catalogue_choose(const IpsaCatalogue *catalogue, const char *name,
                                      GError **error)
{
    const char *noun = ipsa_catalogue_noun(catalogue);
    const IpsaItem *named =
        name && catalogue->by_name ? g_hash_table_lookup(catalogue->by_name, name) : NULL;
    if (named && named->objection) {
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE,
                    "the %s %s is %s; only real matrices are read", noun, name, named->objection);
        return NULL;
    }
    if (named || !ipsa_catalogue_check(catalogue, error))
        return named;

    g_autoptr(GPtrArray) real = items_that_are(catalogue, TRUE);
    g_autofree char *held = describe(real);
    const IpsaItem *first = real->pdata[0];
    if (!name && real->len == 1)
        return first;
    if (name)
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE, "there is no %s %s in it, only %s", noun,
                    name, held);
    else
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_VALUE,
                    "it holds %s; name %s %s, as in load(\"…\", \"%s\")", held,
                    *noun == 'a' ? "an" : "a", noun,
                    ipsa_span_excerpt(ipsa_span(first->name)).text);
    return NULL;
}
