/* The functions and constants that a formula may name. One registry feeds the compiler, the
 * editor's completion, the command's list and the manual. */
#pragma once

#include "formula/builder.h"
#include "formula/formula.h"

typedef struct IpsaCall IpsaCall;
struct IpsaCall {
    const IpsaFunction *function; /* NULL for a set */
    const char *name;
    size_t count;
    IpsaValue arguments[IPSA_MAX_ARGUMENTS];
    const char *strings[IPSA_MAX_ARGUMENTS]; /* NULL where the argument is not in quotes */
    size_t outputs;                          /* how many are wanted: 2 in [Q, R] = qr(A) */
    IpsaValue *further;                      /* `build` returns the first, and puts the rest here */
    size_t set_count;
    const IpsaCall *sets; /* of a function that TAKES_SETS: names with arguments, unchecked */
};

typedef enum {
    IPSA_FUNCTION_TAKES_STRINGS = 1 << 0,
    IPSA_FUNCTION_TAKES_SETS = 1 << 1, /* after its `least` arguments */
    IPSA_FUNCTION_ENTRYWISE =
        1 << 2, /* each entry of the result comes from the same of each argument */
    IPSA_FUNCTION_RANDOM = 1 << 3,   /* draws from the scope's stream */
    IPSA_FUNCTION_COUNTED = 1 << 4,  /* a run reports how often it was called */
    IPSA_FUNCTION_UNHIDDEN = 1 << 5, /* name(…) means it even where a matrix has the name */
    IPSA_FUNCTION_KEEPS_STRUCTURE = 1 << 6, /* `build` takes sparse and implicit arguments */
} IpsaFunctionTraits;

struct IpsaFunction {
    const char *name;
    size_t least; /* arguments */
    size_t most;
    IpsaValue (*build)(IpsaBuilder *builder, const IpsaCall *call);
    int variant;       /* tells apart the functions that share `build` */
    unsigned traits;   /* IpsaFunctionTraits */
    const char *forms; /* how it is called: "sum(A), sum(A, 2)" */
    const char *help;  /* one line */
    size_t outputs;    /* at most; 0 means 1 */
};

/* Every built-in function, up to NULL. */
const IpsaFunction *const *ipsa_functions(void);

/* NULL if there is none of this name. */
const IpsaFunction *ipsa_function_named(const char *name);

/* NULL if `name` is not in the list, which ends at one without a name and may itself be NULL. */
const IpsaFunction *ipsa_function_find(const IpsaFunction *list, const char *name);
