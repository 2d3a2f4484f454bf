#include "experiment/read/data-files.h"

#include "preset/import.h"

struct IpsaDataFiles {
    char *folder;
    GMutex lock;
    GHashTable *warnings; /* by key_of */
};

#define LOCK(files)                                                                                \
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&(files)->lock)

static char *key_of(const char *path, const char *const *words)
{
    g_autofree char *joined = g_strjoinv("\n", (char **)words);
    return g_strconcat(path, "\n", joined, NULL);
}

static IpsaMatrix *load(gpointer data, const char *path, const char *const *words, GError **error)
{
    IpsaDataFiles *files = data;
    char *warning = NULL;
    IpsaMatrix *matrix = ipsa_import_load(files->folder, path, words, &warning, error);
    g_autofree char *key = key_of(path, words);
    LOCK(files);
    if (warning)
        g_hash_table_insert(files->warnings, g_steal_pointer(&key), warning);
    else
        g_hash_table_remove(files->warnings, key);
    return matrix;
}

static void clear(gpointer data)
{
    IpsaDataFiles *files = data;
    g_free(files->folder);
    g_mutex_clear(&files->lock);
    g_hash_table_unref(files->warnings);
}

static void copy_warning(gpointer key, gpointer warning, gpointer warnings)
{
    g_hash_table_insert(warnings, g_strdup(key), g_strdup(warning));
}

IpsaDataFiles *ipsa_data_files_attach(IpsaScope *scope, const char *folder, IpsaDataFiles *previous)
{
    static const IpsaLoader loader = {load, clear};
    IpsaDataFiles *files = g_atomic_rc_box_new0(IpsaDataFiles);
    files->folder = g_strdup(folder);
    files->warnings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_mutex_init(&files->lock);
    if (previous) {
        LOCK(previous);
        g_hash_table_foreach(previous->warnings, copy_warning, files->warnings);
    }
    ipsa_scope_set_loader(scope, &loader, files);
    g_atomic_rc_box_release_full(files, clear);
    return files;
}

gboolean ipsa_data_files_have_warnings(IpsaDataFiles *files)
{
    LOCK(files);
    return g_hash_table_size(files->warnings) > 0;
}

char *ipsa_data_files_warning(IpsaDataFiles *files, const IpsaFileReference *file)
{
    g_autofree char *key = key_of(file->path, (const char *const *)file->words);
    LOCK(files);
    return g_strdup(g_hash_table_lookup(files->warnings, key));
}
