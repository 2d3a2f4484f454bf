/* Private to src/preset: what a file holds under names, and the choice among it. */
#pragma once

#include <glib.h>

typedef struct {
    char *name;
    size_t rows;
    size_t cols;
    const char *objection; /* "complex", "a structure": static, and NULL for a real matrix */
    size_t position;       /* by which its reader finds it again */
} IpsaItem;

/* Starts as all zeros. */
typedef struct {
    const char *noun; /* "variable", unless set */
    GPtrArray *items; /* of IpsaItem, or NULL */
    GHashTable *by_name;
} IpsaCatalogue;

void ipsa_catalogue_clear(IpsaCatalogue *catalogue);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IpsaCatalogue, ipsa_catalogue_clear)

/* Adds a copy of `item`, named `name`. It replaces an earlier one of that name, as a variable that
 * is appended to a file does. FALSE past the limit on their number. */
gboolean ipsa_catalogue_add(IpsaCatalogue *catalogue, const char *name, IpsaItem item,
                            GError **error);

static inline guint ipsa_catalogue_size(const IpsaCatalogue *catalogue)
{
    return catalogue->items ? catalogue->items->len : 0;
}

const char *ipsa_catalogue_noun(const IpsaCatalogue *catalogue);

/* The real matrix of that name; with no name, the only one. Otherwise the error says what there is.
 */
const IpsaItem *ipsa_catalogue_choose(const IpsaCatalogue *catalogue, const char *name,
                                      GError **error);

/* Whether there is a real matrix at all. */
gboolean ipsa_catalogue_check(const IpsaCatalogue *catalogue, GError **error);
