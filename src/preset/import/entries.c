/* Matrices from files that list their entries. */
#include <math.h>

#include "base/error.h"
#include "base/limit.h"
#include "preset/import/readers.h"

static gboolean is_whole_below(double value, double bound)
{
    return value >= 0 && value < bound && value == floor(value);
}

gboolean ipsa_entries_init(IpsaTriplets *triplets, double rows, double cols, GError **error)
{
    if (!is_whole_below(rows - 1, INFINITY) || !is_whole_below(cols - 1, INFINITY))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "the matrix is empty, or its size is damaged");
    if (MAX(rows, cols) > IPSA_MAX_ENTRIES)
        return ipsa_fail(error, IPSA_ERROR_LIMIT,
                         "the matrix is past the limit of %d rows or columns", IPSA_MAX_ENTRIES);
    *triplets = (IpsaTriplets){(size_t)rows, .cols = (size_t)cols};
    return TRUE;
}

gboolean ipsa_entries_put(IpsaTriplets *triplets, double row, double col, double value)
{
    if (!is_whole_below(row, (double)triplets->rows) ||
        !is_whole_below(col, (double)triplets->cols))
        return FALSE;
    if (value != 0)
        ipsa_triplets_add(triplets, (size_t)row, (size_t)col, value);
    return TRUE;
}

static gboolean is_diagonal(const IpsaTriplets *triplets)
{
    for (size_t k = 0; k < triplets->count; k++) {
        if (triplets->entries[k].row != triplets->entries[k].col)
            return FALSE;
    }
    return triplets->rows == triplets->cols;
}

IpsaMatrix *ipsa_entries_matrix(const IpsaTriplets *triplets, GError **error)
{
    g_autoptr(IpsaMatrix) sparse = ipsa_sparse_from_triplets(triplets, error);
    if (!sparse)
        return NULL;
    if (ipsa_matrix_is_vector(sparse))
        return ipsa_matrix_dense(sparse, error);
    if (!is_diagonal(triplets))
        return g_steal_pointer(&sparse);
    IpsaMatrix *diagonal = ipsa_matrix_new_diagonal(sparse->rows, NULL);
    for (size_t i = 0; i < sparse->rows; i++)
        diagonal->data[i] = ipsa_matrix_at(sparse, i, i);
    return diagonal;
}
