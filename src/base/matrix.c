#include "base/matrix.h"

#include "base/error.h"
#include "base/limit.h"
#include "base/memory.h"

static IpsaMatrix *allocate(size_t rows, size_t cols, IpsaLayout layout, GError **error)
{
    const double stored = (double)rows * (layout == IPSA_LAYOUT_DENSE ? (double)cols : 1);
    if (stored > IPSA_MAX_ENTRIES) {
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_LIMIT,
                    "a %zu×%zu matrix is past the limit of %d stored entries", rows, cols,
                    IPSA_MAX_ENTRIES);
        return NULL;
    }
    /* A script makes single numbers by the million, and calloc has no quick way for them. */
    double *data = stored > 1 ? g_new0(double, (size_t)stored) : g_new(double, 1);
    if (stored <= 1)
        *data = 0;
    else
        ipsa_prefer_huge_pages(data, (size_t)stored * sizeof(double));
    IpsaMatrix *matrix = g_new(IpsaMatrix, 1);
    *matrix = (IpsaMatrix){rows, cols, layout, .data = data};
    g_atomic_ref_count_init(&matrix->references);
    return matrix;
}

IpsaMatrix *ipsa_matrix_new(size_t rows, size_t cols, GError **error)
{
    return allocate(rows, cols, IPSA_LAYOUT_DENSE, error);
}

IpsaMatrix *ipsa_matrix_new_diagonal(size_t size, GError **error)
{
    return allocate(size, size, IPSA_LAYOUT_DIAGONAL, error);
}

IpsaMatrix *ipsa_matrix_new_scalar(double value)
{
    IpsaMatrix *matrix = ipsa_matrix_new(1, 1, NULL);
    matrix->data[0] = value;
    return matrix;
}

IpsaMatrix *ipsa_matrix_new_sparse(size_t rows, size_t cols, size_t entries, GError **error)
{
    if (MAX(MAX(rows, cols), entries) > IPSA_MAX_ENTRIES) {
        g_set_error(
            error, IPSA_ERROR, IPSA_ERROR_LIMIT,
            "a sparse %zu×%zu matrix is past the limit of %d rows, columns or stored entries", rows,
            cols, IPSA_MAX_ENTRIES);
        return NULL;
    }
    IpsaMatrix *matrix = ipsa_matrix_new(entries, 1, NULL);
    matrix->rows = rows;
    matrix->cols = cols;
    matrix->layout = IPSA_LAYOUT_SPARSE;
    matrix->starts = g_new0(int, rows + 1);
    matrix->columns = IPSA_NEW_LARGE(int, MAX(entries, 1));
    matrix->slice_caches = g_new0(IpsaSliceCache, 2);
    return matrix;
}

IpsaMatrix *ipsa_matrix_new_implicit(size_t rows, size_t cols, IpsaImplicit *implicit)
{
    IpsaMatrix *matrix = ipsa_matrix_new(0, 0, NULL);
    matrix->rows = rows;
    matrix->cols = cols;
    matrix->layout = IPSA_LAYOUT_IMPLICIT;
    matrix->implicit = implicit;
    return matrix;
}

IpsaMatrix *ipsa_matrix_ref(IpsaMatrix *matrix)
{
    g_atomic_ref_count_inc(&matrix->references);
    return matrix;
}

void ipsa_matrix_forget_slices(IpsaMatrix *matrix)
{
    for (size_t k = 0; matrix->slice_caches && k < 2; k++) {
        g_free(matrix->slice_caches[k].slices);
        matrix->slice_caches[k] = (IpsaSliceCache){0};
    }
}

void ipsa_matrix_unref(IpsaMatrix *matrix)
{
    if (g_atomic_ref_count_dec(&matrix->references)) {
        if (matrix->implicit)
            matrix->implicit->type->free(matrix->implicit);
        ipsa_matrix_forget_slices(matrix);
        g_free(matrix->slice_caches);
        g_free(matrix->starts);
        g_free(matrix->columns);
        g_free(matrix->data);
        g_free(matrix);
    }
}

gboolean ipsa_matrix_is_shared(IpsaMatrix *matrix)
{
    return !g_atomic_ref_count_compare(&matrix->references, 1);
}

static void write_implicit_row(const IpsaMatrix *matrix, size_t row, double *out)
{
    g_autofree double *unit = g_new0(double, matrix->rows + matrix->implicit->scratch);
    unit[row] = 1;
    matrix->implicit->type->apply(matrix, TRUE, unit, out, unit + matrix->rows);
}

IpsaMatrix *ipsa_matrix_dense(IpsaMatrix *matrix, GError **error)
{
    if (matrix->layout == IPSA_LAYOUT_DENSE)
        return ipsa_matrix_ref(matrix);
    IpsaMatrix *dense = ipsa_matrix_new(matrix->rows, matrix->cols, error);
    for (size_t i = 0; dense && i < matrix->rows; i++) {
        double *row = dense->data + i * dense->cols;
        if (matrix->implicit)
            write_implicit_row(matrix, i, row);
        else if (!matrix->starts)
            row[i] = matrix->data[i];
        else
            for (int k = matrix->starts[i]; k < matrix->starts[i + 1]; k++)
                row[matrix->columns[k]] = matrix->data[k];
    }
    return dense;
}

double ipsa_matrix_search(const IpsaMatrix *matrix, size_t row, size_t col)
{
    if (matrix->implicit) {
        g_autofree double *entries = g_new0(double, matrix->cols);
        write_implicit_row(matrix, row, entries);
        return entries[col];
    }
    for (int low = matrix->starts[row], high = matrix->starts[row + 1]; low < high;) {
        const int middle = low + (high - low) / 2;
        if ((size_t)matrix->columns[middle] == col)
            return matrix->data[middle];
        if ((size_t)matrix->columns[middle] < col)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}
