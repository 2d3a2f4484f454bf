#include "preset/reference.h"

#include <stdlib.h>
#include <string.h>

#include "preset/import.h"
#include "preset/syntax.h"

/* Past this many ../ an absolute path is the clearer one, and the likelier to outlive a move. */
enum { MOST_LEVELS_UP = 2 };

/* With links followed, since that is where the system takes `..` from. */
static char *real_folder(const char *folder)
{
    char *real = realpath(folder ? folder : ".", NULL);
    char *copy = real ? g_strdup(real) : g_canonicalize_filename(folder ? folder : ".", NULL);
    free(real);
    return copy;
}

static char *with_real_folder(const char *path)
{
    g_autofree char *given = g_path_get_dirname(path);
    g_autofree char *folder = real_folder(given);
    g_autofree char *name = g_path_get_basename(path);
    return g_build_filename(folder, name, NULL);
}

static char *join(const char *folder, const char *name)
{
    if (g_str_has_prefix(name, "~/"))
        return g_build_filename(g_get_home_dir(), name + 2, NULL);
    return g_path_is_absolute(name) || !folder ? g_strdup(name)
                                               : g_build_filename(folder, name, NULL);
}

char *ipsa_reference_resolve(const char *folder, const char *name)
{
    g_autofree char *path = join(folder, name);
    if (g_file_test(path, G_FILE_TEST_EXISTS) || !strchr(name, '\\'))
        return g_steal_pointer(&path);
    g_autofree char *from_windows = g_strdelimit(g_strdup(name), "\\", '/');
    return join(folder, from_windows);
}

static char *name_from(const char *folder, const char *file)
{
    g_autofree char *path = with_real_folder(file);
    g_autofree char *base = folder ? real_folder(folder) : NULL;
    g_autoptr(GString) name = g_string_new(NULL);
    for (int up = 0; base && strlen(base) > 1 && up <= MOST_LEVELS_UP; up++) {
        if (g_str_has_prefix(path, base) && path[strlen(base)] == '/')
            return g_strconcat(name->str, path + strlen(base) + 1, NULL);
        *strrchr(base, '/') = '\0';
        g_string_append(name, "../");
    }
    return g_steal_pointer(&path);
}

static void append_string(GString *formula, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) quoted = g_string_new(valid);
    g_string_replace(quoted, "\"", "\"\"", 0);
    g_string_append_printf(formula, "\"%s\"", quoted->str);
}

char *ipsa_import_formula(const char *folder, const char *path, const char *const *words)
{
    g_autofree char *name = name_from(folder, path);
    GString *formula = g_string_new("load(");
    append_string(formula, name);
    for (; words && *words; words++) {
        g_string_append(formula, ", ");
        append_string(formula, *words);
    }
    return g_string_free(g_string_append_c(formula, ')'), FALSE);
}

static gboolean follows_load(const char *formula, const char *quote)
{
    IpsaSpan before = ipsa_span_trim((IpsaSpan){formula, quote});
    if (ipsa_span_is_empty(before) || before.end[-1] != '(')
        return FALSE;
    before = ipsa_span_trim((IpsaSpan){before.start, before.end - 1});
    return ipsa_span_size(before) >= 4 && strncmp(before.end - 4, "load", 4) == 0;
}

static void append_relocated(GString *out, IpsaSpan string, const char *from, const char *to)
{
    const char quote[] = {*string.start, '\0'};
    const char doubled[] = {*string.start, *string.start, '\0'};
    g_autoptr(GString) name = g_string_new_len(string.start + 1, string.end - string.start - 2);
    g_string_replace(name, doubled, quote, 0);
    if (name->len == 0 || g_path_is_absolute(name->str) || g_str_has_prefix(name->str, "~/")) {
        g_string_append_len(out, string.start, string.end - string.start);
        return;
    }
    g_autofree char *path = ipsa_reference_resolve(from, name->str);
    g_autofree char *relocated = name_from(to, path);
    append_string(out, relocated);
}

char *ipsa_reference_relocate(const char *formula, const char *from, const char *to)
{
    g_autofree char *old_folder = real_folder(from);
    g_autofree char *new_folder = real_folder(to);
    if (strcmp(old_folder, new_folder) == 0)
        return g_strdup(formula);

    GString *out = g_string_new(NULL);
    const char *copied = formula;
    for (IpsaSpan line = ipsa_text_line(formula); *line.start;
         line = ipsa_text_line(ipsa_text_after(line))) {
        for (const char *at = line.start; at < line.end && *at != '%' && *at != '#'; at++) {
            const char *end = ipsa_string_end(line, at);
            if (end && follows_load(formula, at)) {
                g_string_append_len(out, copied, at - copied);
                copied = end + 1;
                append_relocated(out, (IpsaSpan){at, copied}, old_folder, new_folder);
            }
            at = end ? end : at;
        }
    }
    return g_string_free(g_string_append(out, copied), FALSE);
}
