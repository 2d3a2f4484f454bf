/* A formula: text, parsed to a tree, evaluated to a matrix.
 *
 * The text may span lines, and hold `%` and `#` comments, `...` and a final `;`. Error messages
 * give the cause and end with the place in the text, as in "(at character 7)". */
#pragma once

#include "formula/scope.h"

enum {
    IPSA_MAX_FORMULA_BYTES = 64 << 20,
    IPSA_MAX_FORMULA_PARTS = 500000, /* plain numbers side by side in brackets count as one */
    IPSA_MAX_FORMULA_NESTING = 100,  /* of brackets */
    IPSA_MAX_FORMULA_CHAIN = 2000,   /* operations applied one upon another */
    IPSA_MAX_ARGUMENTS = 16,
    /* Entries computed, with 512 multiplications of a matrix product counting as one. */
    IPSA_MAX_FORMULA_WORK = 1000000000,
    IPSA_MAX_FORMULA_MEMORY = 125000000, /* entries held at one time */
};

/* Immutable once parsed. */
typedef struct IpsaFormula IpsaFormula;

IpsaFormula *ipsa_formula_parse(const char *text, GError **error);
void ipsa_formula_free(IpsaFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaFormula, ipsa_formula_free)

/* The result may be empty, and may hold ±inf and NaN. */
IpsaMatrix *ipsa_formula_evaluate(const IpsaFormula *formula, IpsaScope *scope, GError **error);

/* Parses and evaluates. */
IpsaMatrix *ipsa_evaluate(const char *text, IpsaScope *scope, GError **error);

/* Evaluates, and gives `name` the value in the scope. It may be a function handle. */
gboolean ipsa_define(const char *name, const char *text, IpsaScope *scope, GError **error);

typedef struct {
    char *path;
    char **words; /* the further arguments, up to NULL */
} IpsaFileReference;

/* What a formula or a script refers to, in order of appearance. Reference counted. */
typedef struct {
    /* Each once, up to NULL. Built-in names are among them, since a definition may hide one. */
    char **names;
    /* The calls of `load`, up to a NULL path. Within quotes, a doubled quote stands for one, and a
     * backslash for itself. */
    IpsaFileReference *files;
} IpsaMentions;

IpsaMentions *ipsa_mentions_ref(const IpsaMentions *mentions);
void ipsa_mentions_unref(IpsaMentions *mentions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaMentions, ipsa_mentions_unref)

/* Whether the value depends on the random stream. */
gboolean ipsa_mentions_are_random(const IpsaMentions *mentions);

const IpsaMentions *ipsa_formula_mentions(const IpsaFormula *formula);

static inline const char *const *ipsa_formula_names(const IpsaFormula *formula)
{
    return (const char *const *)ipsa_formula_mentions(formula)->names;
}

static inline gboolean ipsa_formula_is_random(const IpsaFormula *formula)
{
    return ipsa_mentions_are_random(ipsa_formula_mentions(formula));
}

/* Whether `name` is a function or constant of the language. */
gboolean ipsa_name_is_built_in(const char *name);

/* Whether a formula can refer to `name`: a letter, then letters, digits and underscores. */
gboolean ipsa_name_is_valid(const char *name);
