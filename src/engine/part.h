/* One set or term of a problem, with the values of its parameters. */
#pragma once

#include "engine/kind.h"
#include "formula/typed-operator.h"

/* One `key = text` line of a section. Lists of them end with a NULL key. */
typedef struct {
    const char *key;
    const char *text;
} IpsaSetting;

/* Immutable once made. */
typedef struct IpsaPart IpsaPart;
struct IpsaPart {
    const IpsaKind *kind;
    IpsaRole role;
    char *name;    /* for messages: "[set budget]" */
    size_t size;   /* m, the number of coordinates that it acts on */
    size_t *on;    /* those coordinates, from 0 */
    double weight; /* 1 for a set */
    /* By the parameter's position in the kind. A vector has all its entries; a square matrix may
     * be diagonal, or of any layout in a STRUCTURED kind. NULL for a formula or a kind. */
    IpsaMatrix *values[IPSA_MAX_PARAMETERS];
    IpsaMatrix *derived[2];      /* what the kind works out from them, once */
    const double *center;        /* its `center`, unless that is 0 or absent */
    gboolean uniform;            /* of a box: all coordinates have the same bounds */
    IpsaTypedOperator *compiled; /* of a typed term, or of one that is solved as if it were */
    IpsaTypedOperator *boundary; /* the φ of a set φ ≤ 0 */
    IpsaPart *to;                /* the set of a distance */
    /* A part that acts on Mx, where M could not be multiplied into its values, has no values and a
     * kind of its own. See map.h. */
    IpsaMatrix *map;     /* M, or NULL */
    IpsaPart *inner;     /* the same part without it, on all the coordinates of Mx */
    gboolean orthogonal; /* MMᵀ is a multiple of I */
    /* A typed term's operator holds its map. It keeps the two apart as well, since a Jacobian in Mx
     * may be far sparser than the one in x. */
    IpsaMatrix *absorbed;
    IpsaPart *unmapped;
    /* Linear constraints with many sparse or implicit rows are left to the inner solvers, unless a
     * distance or a subproblem needs their own projection. */
    gboolean rows_only;
    gboolean needs_prox;
    /* Parts that one thread makes for a subproblem are the exception to immutability. */
    gboolean varies;     /* a set whose values, but not their sizes, change between solves */
    const double *fixed; /* the x of a typed h(x, y) that stands for the function h(x, ·) */
};

/* Reads a section's settings, `kind` among them, with keys in any letter case. On failure
 * `culprit` is the key at fault: a key of `settings`, or the name of a missing parameter. */
IpsaPart *ipsa_part_new(IpsaRole role, const char *name, const IpsaSetting *settings,
                        size_t dimension, IpsaScope *scope, const char **culprit, GError **error);
void ipsa_part_free(IpsaPart *part);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaPart, ipsa_part_free)

/* On the first `size` coordinates, with a weight of 1 and no values yet. */
IpsaPart *ipsa_part_new_bare(const IpsaKind *kind, IpsaRole role, const char *name, size_t size);

/* Puts it on the first `size` coordinates. */
void ipsa_part_take_first(IpsaPart *part, size_t size);

/* A set on all coordinates that `varies`. Fill its `values`, and prepare it after each change. */
IpsaPart *ipsa_part_new_varying(const IpsaKind *kind, size_t dimension);

/* Checks the values against each other, and works out `center` and `derived` from them. */
gboolean ipsa_part_prepare(IpsaPart *part, const char **culprit, GError **error);

/* Whether the term's operator has one value at each point of its domain. */
gboolean ipsa_part_is_smooth(const IpsaPart *part);

/* Whether it acts on all the coordinates, in their order. */
gboolean ipsa_part_is_on_all(const IpsaPart *part, size_t dimension);

/* Whether a workspace can compute its proximal map by itself. */
static inline gboolean ipsa_part_has_prox(const IpsaPart *part)
{
    return part->map ? part->orthogonal : !part->rows_only;
}

/* The A of a least-squares term; NULL for another affine term. */
static inline IpsaMatrix *ipsa_affine_term_rows(const IpsaPart *part)
{
    return part->kind->parameters[0].shape == IPSA_SHAPE_ROWS ? part->values[0] : NULL;
}

/* The value of the numeric parameter with this name, or NULL. */
IpsaMatrix *ipsa_part_value(const IpsaPart *part, const char *name);
