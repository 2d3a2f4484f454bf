/* The value of a formula or a data file: a real matrix, shared by reference counting. */
#pragma once

#include <glib.h>

typedef enum {
    IPSA_LAYOUT_DENSE,    /* rows × cols entries, row by row */
    IPSA_LAYOUT_DIAGONAL, /* square; only the diagonal is stored, so eye(100000) is small */
    IPSA_LAYOUT_SPARSE,   /* compressed rows: see linear/sparse.h */
    IPSA_LAYOUT_IMPLICIT, /* no entry is stored; it can only be applied: see linear/operator.h */
} IpsaLayout;

typedef struct IpsaImplicit IpsaImplicit;
typedef struct IpsaSlices IpsaSlices; /* in linear/slices.h */

/* A sparse matrix that is applied often gets a second copy, for speed. */
typedef struct {
    int products;
    IpsaSlices *slices;
} IpsaSliceCache;

/* Only its maker writes to a matrix, before sharing it; after that any thread may read it. */
typedef struct {
    size_t rows;
    size_t cols;
    IpsaLayout layout;
    gboolean logical; /* the result of a comparison: as an index, it is a mask */
    double *data;
    /* Of a sparse matrix: row i has data[k] in columns[k], for starts[i] ≤ k < starts[i + 1]. */
    int *starts;
    int *columns;
    IpsaSliceCache *slice_caches; /* its own, and its transpose's */
    IpsaImplicit *implicit;
    gatomicrefcount references;
} IpsaMatrix;

typedef struct {
    const char *name;
    /* As ipsa_operator_apply. */
    void (*apply)(const IpsaMatrix *a, gboolean transposed, const double *x, double *out,
                  double *scratch);
    void (*free)(IpsaImplicit *implicit);
} IpsaImplicitType;

/* The beginning of each type's own struct. */
struct IpsaImplicit {
    const IpsaImplicitType *type;
    size_t scratch;
    double cost; /* of one product, in multiplications */
    double norm_bound;
};

/* Zeros. NULL, before any allocation, past IPSA_MAX_ENTRIES. */
IpsaMatrix *ipsa_matrix_new(size_t rows, size_t cols, GError **error);
IpsaMatrix *ipsa_matrix_new_diagonal(size_t size, GError **error);
IpsaMatrix *ipsa_matrix_new_scalar(double value);

/* With room for `entries`, and empty rows. */
IpsaMatrix *ipsa_matrix_new_sparse(size_t rows, size_t cols, size_t entries, GError **error);

/* Takes `implicit`. */
IpsaMatrix *ipsa_matrix_new_implicit(size_t rows, size_t cols, IpsaImplicit *implicit);

IpsaMatrix *ipsa_matrix_ref(IpsaMatrix *matrix);
void ipsa_matrix_unref(IpsaMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaMatrix, ipsa_matrix_unref)

/* FALSE if the caller's reference is the only one, so that it may write to the matrix again. */
gboolean ipsa_matrix_is_shared(IpsaMatrix *matrix);

/* For whoever writes to a sparse matrix that may have been applied. */
void ipsa_matrix_forget_slices(IpsaMatrix *matrix);

/* A new reference to the same values in the dense layout, or NULL past the limit. */
IpsaMatrix *ipsa_matrix_dense(IpsaMatrix *matrix, GError **error);

/* The length of `data`. */
static inline size_t ipsa_matrix_stored(const IpsaMatrix *matrix)
{
    if (matrix->layout == IPSA_LAYOUT_DENSE)
        return matrix->rows * matrix->cols;
    return matrix->starts     ? (size_t)matrix->starts[matrix->rows]
           : matrix->implicit ? 0
                              : matrix->rows;
}

/* Whether it is sparse or implicit. A formula's value is so only with two rows and columns or more.
 */
static inline gboolean ipsa_matrix_is_structured(const IpsaMatrix *matrix)
{
    return matrix->layout >= IPSA_LAYOUT_SPARSE;
}

/* An entry of such a matrix. That of an implicit one costs a whole product. */
double ipsa_matrix_search(const IpsaMatrix *matrix, size_t row, size_t col);

static inline double ipsa_matrix_at(const IpsaMatrix *matrix, size_t row, size_t col)
{
    if (matrix->layout == IPSA_LAYOUT_DENSE)
        return matrix->data[row * matrix->cols + col];
    if (ipsa_matrix_is_structured(matrix))
        return ipsa_matrix_search(matrix, row, col);
    return row == col ? matrix->data[row] : 0;
}

static inline gboolean ipsa_matrix_is_scalar(const IpsaMatrix *matrix)
{
    return matrix->rows == 1 && matrix->cols == 1;
}

static inline gboolean ipsa_matrix_is_vector(const IpsaMatrix *matrix)
{
    return matrix->rows == 1 || matrix->cols == 1;
}
