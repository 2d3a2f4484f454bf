/* What the targets for packed and named data share. */
#pragma once

#include "fuzz/fuzz.h"
#include "preset/import/source.h"

enum { MOST_FUZZED_ITEMS = 4 };

static inline void check_reading(const IpsaSource *source, const char *variable)
{
    GError *error = NULL;
    g_auto(IpsaRequest) request = {.words = (const char *[]){variable, NULL}};
    IpsaMatrix *matrix = ipsa_source_read(source, &request, &error);
    check_outcome(matrix, error);
}

/* Lists a file of that name, and reads it without a variable and with its first few. Takes `bytes`.
 */
static inline void check_file(const char *name, GBytes *bytes)
{
    g_autoptr(GBytes) owned = bytes;
    g_auto(IpsaSource) source = {0};
    g_auto(IpsaCatalogue) catalogue = {0};
    GError *error = NULL;
    if (!ipsa_source_init(&source, name, owned, &error)) {
        check_outcome(NULL, error);
        return;
    }
    /* These are for other projects' libraries to read. */
    if (source.format >= IPSA_FORMAT_MAT)
        return;
    check_reading(&source, NULL);
    if (!ipsa_source_list(&source, &catalogue, &error))
        check_outcome(NULL, error);
    for (guint i = 0; i < MIN(ipsa_catalogue_size(&catalogue), MOST_FUZZED_ITEMS); i++)
        check_reading(&source, ((const IpsaItem *)catalogue.items->pdata[i])->name);
}
