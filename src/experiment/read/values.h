/* The names that a document's formulas can use, and signatures that tell when a value is unchanged.
 *
 * A signature is text that differs whenever the value might: it holds the formula, the signatures
 * of the definitions that it uses, and the state of the files that it loads. */
#pragma once

#include "experiment/read/data-files.h"
#include "experiment/read/script.h"

/* Changed only while its experiment is being built. */
typedef struct IpsaValues IpsaValues;

/* Knows no names yet; nor d, if `dimension` is 0. `previous` may be NULL. It is used, with what it
 * follows in its turn, until ipsa_values_follow or ipsa_values_finish. */
IpsaValues *ipsa_values_new(const IpsaDocument *document, size_t dimension, guint32 seed,
                            const IpsaValues *previous, GCancellable *cancellable);
void ipsa_values_follow(IpsaValues *values, const IpsaValues *previous);
void ipsa_values_finish(IpsaValues *values);
void ipsa_values_free(IpsaValues *values);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaValues, ipsa_values_free)

IpsaScope *ipsa_values_scope(const IpsaValues *values);
IpsaDataFiles *ipsa_values_files(const IpsaValues *values);

/* Evaluates one entry of [define], or takes its value from the previous build. */
void ipsa_values_define(IpsaValues *values, const IpsaSection *section, const IpsaEntry *entry,
                        GPtrArray *diagnostics);

/* Gives a name of [define] a number, in place of its formula. */
void ipsa_values_define_number(IpsaValues *values, const char *name, double number);

/* Runs the script, or takes its result from the previous build, and defines its names. */
void ipsa_values_run_script(IpsaValues *values, const IpsaSection *section, const IpsaCode *code,
                            GPtrArray *diagnostics);

/* Defines the names of the script that was run in `from`. */
void ipsa_values_take_script(IpsaValues *values, const IpsaSection *section, const IpsaValues *from,
                             GPtrArray *diagnostics);

/* NULL before either. */
const IpsaScriptResult *ipsa_values_script(const IpsaValues *values);

/* What `text` mentions; nothing, if it is no formula. It lasts as long as `values`. */
const IpsaMentions *ipsa_values_mentions(IpsaValues *values, const char *text);

/* Whether a formula that mentions these may draw random numbers itself. */
gboolean ipsa_values_are_random(const IpsaValues *values, const IpsaMentions *mentions);

/* Where the file that load() calls `name` is. To be freed. */
char *ipsa_values_path(const IpsaValues *values, const char *name);

/* The names that `text` mentions, up to NULL. */
const char *const *ipsa_values_names_in(IpsaValues *values, const char *text);

/* Appends to `signature` that of `key = text`, whose random numbers come from `stream`. FALSE if it
 * uses a definition that has an error, and so is better left unjudged. */
gboolean ipsa_values_sign(IpsaValues *values, GString *signature, const char *key, const char *text,
                          const char *stream);

/* The same for a script or a method. */
gboolean ipsa_values_sign_code(IpsaValues *values, GString *signature, const IpsaCode *code,
                               const char *stream);

/* The name of a key's random stream, or with a NULL `key` a section's: "run.2.x0". */
char *ipsa_stream_name(const IpsaDocument *document, const IpsaSection *section, const char *key);

/* Counts a matrix towards the limit on all that a document holds. */
gboolean ipsa_values_account(IpsaValues *values, const IpsaMatrix *matrix, GError **error);

/* A short stand-in for a signature, to be freed. */
char *ipsa_signature_digest(const GString *signature);
