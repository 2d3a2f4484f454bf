/* Private to the readers of .npy and .npz: one of NumPy's arrays, in place in its file's bytes. */
#pragma once

#include "preset/import/binary.h"

enum { IPSA_ARRAY_AXES = 3 };

typedef struct {
    const char *objection; /* "complex", "text": static, and NULL for real numbers */
    IpsaBinaryType type;
    gboolean by_column;
    size_t axes;
    size_t shape[IPSA_ARRAY_AXES]; /* of the first axes; 1 past the last */
    size_t count;                  /* of its numbers, or G_MAXSIZE if that overflows */
    /* As a matrix, for which axes of length 1 are dropped while there are more than two. */
    gboolean flat;
    size_t rows;
    size_t cols;
    const guint8 *data; /* what follows the header */
    size_t size;
} IpsaArray;

/* Reads the header alone. */
gboolean ipsa_array_describe(IpsaArray *array, const guint8 *data, size_t size, GError **error);

/* What keeps it from being a real matrix; NULL if nothing does. */
const char *ipsa_array_objection(const IpsaArray *array);

/* Whether its numbers are real and all there. Only then may they be read. */
gboolean ipsa_array_check(IpsaArray *array, GError **error);

/* Of an array with at most three axes. */
double ipsa_array_at(const IpsaArray *array, size_t i, size_t j, size_t k);
