/* A series of arithmetic operations on a block of a long vector, whose running result stays in the
 * processor's registers. Each rounds as the instruction that it stands for. */
#pragma once

#include <glib.h>

/* What becomes of the running result r, with a term t. */
typedef enum {
    IPSA_UPDATE_LOAD,          /* t */
    IPSA_UPDATE_ADD,           /* r + t */
    IPSA_UPDATE_SUBTRACT,      /* r − t */
    IPSA_UPDATE_SUBTRACT_FROM, /* t − r */
    IPSA_UPDATE_MULTIPLY,      /* r·t */
    IPSA_UPDATE_DIVIDE,        /* r/t */
    IPSA_UPDATE_DIVIDE_INTO,   /* t/r */
    IPSA_UPDATE_MIN,           /* min(r, t), and so on as in program.h */
    IPSA_UPDATE_MAX,
    IPSA_UPDATE_IF_FINITE,
} IpsaUpdate;

typedef enum {
    IPSA_TERM_VECTOR,  /* a */
    IPSA_TERM_NUMBER,  /* a, which has one entry */
    IPSA_TERM_PRODUCT, /* a·b */
    IPSA_TERM_SCALED,  /* a·b, where a has one entry */
    IPSA_TERM_SHAPES,
} IpsaTermShape;

typedef struct {
    IpsaUpdate update;
    IpsaTermShape shape;
    const double *a;
    const double *b;
} IpsaAccumulation;

/* The first of the `steps` is a LOAD. Vectors have `count` entries, which is 16 or more, and `out`
 * overlaps none. */
void ipsa_accumulate(size_t steps, const IpsaAccumulation *series, size_t count, double *out);
