/* What the names in a formula mean: `d`, the [define] values, the random stream, `load`. */
#pragma once

#include <gio/gio.h>

#include "base/matrix.h"

typedef struct IpsaHandle IpsaHandle; /* in handle.h */

IpsaHandle *ipsa_handle_ref(IpsaHandle *handle);
void ipsa_handle_unref(IpsaHandle *handle);

/* Used by one thread at a time. */
typedef struct IpsaScope IpsaScope;

/* With a `dimension` of 0, `d` has no value yet. */
IpsaScope *ipsa_scope_new(size_t dimension, guint32 seed);
void ipsa_scope_free(IpsaScope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaScope, ipsa_scope_free)

/* The same values, loader and cancellable, with the random stream back at its last restart.
 * Several threads may copy one scope at once. */
IpsaScope *ipsa_scope_copy(const IpsaScope *scope);

/* Gives `name` a value, of which the scope takes a reference. Replaces an earlier one. */
void ipsa_scope_define(IpsaScope *scope, const char *name, IpsaMatrix *value);

/* The scope's own reference, or NULL. `d` is among the names. */
IpsaMatrix *ipsa_scope_lookup(const IpsaScope *scope, const char *name);

/* The same two for a function handle. A name has a matrix or a handle, never both. */
void ipsa_scope_define_handle(IpsaScope *scope, const char *name, IpsaHandle *handle);
IpsaHandle *ipsa_scope_handle(const IpsaScope *scope, const char *name);

/* Gives `name` what it has in `from`, and returns whether that is anything. */
gboolean ipsa_scope_adopt(IpsaScope *scope, const IpsaScope *from, const char *name);

/* The NULL-terminated names of both sorts, in no order. Free the array alone, with g_free. */
const char **ipsa_scope_names(const IpsaScope *scope);

typedef struct {
    /* Returns a new reference to what load("path", words…) stands for. The words end in NULL. */
    IpsaMatrix *(*load)(gpointer data, const char *path, const char *const *words, GError **error);
    GDestroyNotify clear; /* of `data`; may be NULL */
} IpsaLoader;

/* `loader` is static. `data` is a box of g_atomic_rc_box_new, of which the scope and its copies
 * take references. Without a loader, `load` is refused. Call it at most once. */
void ipsa_scope_set_loader(IpsaScope *scope, const IpsaLoader *loader, gpointer data);
IpsaMatrix *ipsa_scope_load(IpsaScope *scope, const char *path, const char *const *words,
                            GError **error);

/* Once `cancellable` is cancelled, evaluations end with G_IO_ERROR_CANCELLED. Takes a reference;
 * NULL for none. */
void ipsa_scope_set_cancellable(IpsaScope *scope, GCancellable *cancellable);
GCancellable *ipsa_scope_cancellable(const IpsaScope *scope);

/* Starts the random stream that belongs to the seed and `key`, such as "define.A". Call it before
 * each field, so that an edit to one field leaves the random values of the others alone. */
void ipsa_scope_restart_random(IpsaScope *scope, const char *key);

/* The stream's next values: uniform in (0, 1), or standard normal. */
void ipsa_scope_draw(IpsaScope *scope, gboolean normal, size_t count, double *values);
