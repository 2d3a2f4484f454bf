#include "preset/loading.h"

#include <string.h>

#include "preset/import.h"

IpsaMatrix *load_data(const char *path, const char *words, GError **error)
{
    g_auto(GStrv) list = g_strsplit(words ? words : "", "|", 0);
    return ipsa_import_file(path, (const char *const *)list, NULL, error);
}

void assert_loads(const char *path, const char *words, const char *expected)
{
    g_auto(GStrv) list = g_strsplit(words ? words : "", "|", 0);
    g_auto(GStrv) parts = g_strsplit(expected, " ?", 2);
    g_autofree char *warning = NULL;
    GError *error = NULL;
    IpsaMatrix *matrix = ipsa_import_file(path, (const char *const *)list, &warning, &error);
    if (*expected == '!') {
        assert_refused(matrix, &error, expected + 1);
        return;
    }
    assert_matrix(matrix, &error, parts[0]);
    if (!parts[1])
        g_assert_cmpstr(warning, ==, NULL);
    else if (!warning || !strstr(warning, parts[1]))
        g_error("expected “%s” in: %s", parts[1], warning ? warning : "(no warning)");
}
