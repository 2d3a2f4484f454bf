#include "formula/scope.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>

#include "base/error.h"

struct IpsaScope {
    GHashTable *values;
    GHashTable *handles;
    guint32 seed;
    guint32 stream;
    gsl_rng *generator; /* made at the first draw: seeding costs more than most formulas */
    const IpsaLoader *loader;
    gpointer loader_data;
    GCancellable *cancellable;
};

static IpsaScope *new_empty(guint32 seed, guint32 stream)
{
    IpsaScope *scope = g_new0(IpsaScope, 1);
    scope->values =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)ipsa_matrix_unref);
    scope->handles =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)ipsa_handle_unref);
    scope->seed = seed;
    scope->stream = stream;
    return scope;
}

IpsaScope *ipsa_scope_new(size_t dimension, guint32 seed)
{
    IpsaScope *scope = new_empty(seed, seed);
    g_autoptr(IpsaMatrix) d = ipsa_matrix_new_scalar((double)dimension);
    if (dimension > 0)
        ipsa_scope_define(scope, "d", d);
    return scope;
}

void ipsa_scope_free(IpsaScope *scope)
{
    g_hash_table_unref(scope->values);
    g_hash_table_unref(scope->handles);
    g_clear_pointer(&scope->generator, gsl_rng_free);
    g_clear_object(&scope->cancellable);
    if (scope->loader)
        g_atomic_rc_box_release_full(scope->loader_data, scope->loader->clear);
    g_free(scope);
}

IpsaScope *ipsa_scope_copy(const IpsaScope *scope)
{
    IpsaScope *copy = new_empty(scope->seed, scope->stream);
    g_autofree const char **names = ipsa_scope_names(scope);
    for (const char **name = names; *name; name++)
        ipsa_scope_adopt(copy, scope, *name);
    if (scope->loader)
        ipsa_scope_set_loader(copy, scope->loader, scope->loader_data);
    ipsa_scope_set_cancellable(copy, scope->cancellable);
    return copy;
}

void ipsa_scope_define(IpsaScope *scope, const char *name, IpsaMatrix *value)
{
    g_hash_table_insert(scope->values, g_strdup(name), ipsa_matrix_ref(value));
    g_hash_table_remove(scope->handles, name);
}

IpsaMatrix *ipsa_scope_lookup(const IpsaScope *scope, const char *name)
{
    return g_hash_table_lookup(scope->values, name);
}

void ipsa_scope_define_handle(IpsaScope *scope, const char *name, IpsaHandle *handle)
{
    g_hash_table_insert(scope->handles, g_strdup(name), ipsa_handle_ref(handle));
    g_hash_table_remove(scope->values, name);
}

IpsaHandle *ipsa_scope_handle(const IpsaScope *scope, const char *name)
{
    return g_hash_table_lookup(scope->handles, name);
}

gboolean ipsa_scope_adopt(IpsaScope *scope, const IpsaScope *from, const char *name)
{
    IpsaMatrix *matrix = ipsa_scope_lookup(from, name);
    IpsaHandle *handle = ipsa_scope_handle(from, name);
    if (matrix)
        ipsa_scope_define(scope, name, matrix);
    if (handle)
        ipsa_scope_define_handle(scope, name, handle);
    return matrix || handle;
}

static void add_name(gpointer name, G_GNUC_UNUSED gpointer value, gpointer names)
{
    g_ptr_array_add(names, name);
}

const char **ipsa_scope_names(const IpsaScope *scope)
{
    GPtrArray *names = g_ptr_array_new();
    g_hash_table_foreach(scope->values, add_name, names);
    g_hash_table_foreach(scope->handles, add_name, names);
    g_ptr_array_add(names, NULL);
    return (const char **)g_ptr_array_free(names, FALSE);
}

void ipsa_scope_set_loader(IpsaScope *scope, const IpsaLoader *loader, gpointer data)
{
    scope->loader = loader;
    scope->loader_data = g_atomic_rc_box_acquire(data);
}

IpsaMatrix *ipsa_scope_load(IpsaScope *scope, const char *path, const char *const *words,
                            GError **error)
{
    if (scope->loader)
        return scope->loader->load(scope->loader_data, path, words, error);
    g_set_error(error, IPSA_ERROR, IPSA_ERROR_FILE, "data files cannot be loaded here");
    return NULL;
}

void ipsa_scope_set_cancellable(IpsaScope *scope, GCancellable *cancellable)
{
    g_set_object(&scope->cancellable, cancellable);
}

GCancellable *ipsa_scope_cancellable(const IpsaScope *scope)
{
    return scope->cancellable;
}

void ipsa_scope_restart_random(IpsaScope *scope, const char *key)
{
    /* FNV-1a, spelled out since GLib does not promise its own hash for ever. */
    guint32 hash = 2166136261U ^ (scope->seed * 2654435761U);
    for (const char *c = key; *c; c++)
        hash = (hash ^ (guchar)*c) * 16777619U;
    scope->stream = hash;
    g_clear_pointer(&scope->generator, gsl_rng_free);
}

void ipsa_scope_draw(IpsaScope *scope, gboolean normal, size_t count, double *values)
{
    if (!scope->generator) {
        scope->generator = gsl_rng_alloc(gsl_rng_mt19937);
        gsl_rng_set(scope->generator, scope->stream);
    }
    for (size_t i = 0; i < count; i++)
        values[i] = normal ? gsl_ran_gaussian_ziggurat(scope->generator, 1)
                           : gsl_rng_uniform_pos(scope->generator);
}
