/* MATLAB's .mat, versions 5 to 7.3, through matio. */
#include <matio.h>

#include "base/error.h"
#include "preset/import/mat5.h"
#include "preset/import/readers.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(mat_t, Mat_Close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(matvar_t, Mat_VarFree)

/* matio reports damage through one global log, and HDF5 below it is not thread-safe. */
static GMutex matio_lock;
static gboolean matio_complained;

static void note_complaint(int level, const char *message G_GNUC_UNUSED)
{
    matio_complained |= level <= MATIO_LOG_LEVEL_WARNING;
}

static void *damaged(GError **error)
{
    return ipsa_unreadable(error, "the MAT file is damaged or cut short; save it again, as with "
                                  "save(\"file.mat\", \"-v7\")");
}

static mat_t *open_file(const char *path, GError **error)
{
    /* Older versions of matio declare the message without const. */
    Mat_LogInitFunc("ipsa", (gpointer)note_complaint);
    matio_complained = FALSE;
    g_autoptr(mat_t) file = Mat_Open(path, MAT_ACC_RDONLY);
    if (!file || (Mat_GetVersion(file) == MAT_FT_MAT5 && !ipsa_mat5_is_whole(path)))
        return damaged(error);
    return g_steal_pointer(&file);
}

/* What keeps the variable from being a real matrix; NULL if nothing does. */
static const char *objection(const matvar_t *variable)
{
    static const char *const classes[] = {[MAT_C_EMPTY] = "empty",
                                          [MAT_C_CELL] = "a cell array",
                                          [MAT_C_STRUCT] = "a structure",
                                          [MAT_C_OBJECT] = "an object",
                                          [MAT_C_CHAR] = "text"};
    if (variable->class_type < MAT_C_SPARSE)
        return classes[variable->class_type];
    if (variable->class_type > MAT_C_UINT64)
        return variable->class_type == MAT_C_FUNCTION ? "a function" : "an object, such as a table";
    if (variable->isComplex)
        return "complex";
    if (variable->rank != 2 || !variable->dims)
        return "of more than two dimensions";
    return variable->dims[0] == 0 || variable->dims[1] == 0 ? "empty" : NULL;
}

/* matio does not find the name of a table or a string. What MATLAB keeps for itself has none. */
static gboolean list(mat_t *file, IpsaCatalogue *catalogue, GError **error)
{
    for (size_t position = 0;; position++) {
        g_autoptr(matvar_t) found = Mat_VarReadNextInfo(file);
        if (!found)
            break;
        IpsaItem entry = {.objection = objection(found), .position = position};
        if (!entry.objection) {
            entry.rows = found->dims[0];
            entry.cols = found->dims[1];
        }
        const gboolean named = found->name && *found->name;
        if ((named || found->class_type == MAT_C_OPAQUE) &&
            !ipsa_catalogue_add(catalogue, named ? found->name : "a variable", entry, error))
            return FALSE;
    }
    return ipsa_catalogue_size(catalogue) > 0 || !matio_complained || damaged(error) != NULL;
}

gboolean ipsa_mat_list(const char *path, IpsaCatalogue *catalogue, GError **error)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&matio_lock);
    g_autoptr(mat_t) file = open_file(path, error);
    return file && list(file, catalogue, error);
}

static double item(const void *data, enum matio_types type, size_t index)
{
    switch (type) {
    case MAT_T_DOUBLE:
        return ((const double *)data)[index];
    case MAT_T_SINGLE:
        return ((const float *)data)[index];
    case MAT_T_INT8:
        return ((const gint8 *)data)[index];
    case MAT_T_INT16:
        return ((const gint16 *)data)[index];
    case MAT_T_UINT16:
        return ((const guint16 *)data)[index];
    case MAT_T_INT32:
        return ((const gint32 *)data)[index];
    case MAT_T_UINT32:
        return ((const guint32 *)data)[index];
    case MAT_T_INT64:
        return (double)((const gint64 *)data)[index];
    case MAT_T_UINT64:
        return (double)((const guint64 *)data)[index];
    default:
        return ((const guint8 *)data)[index];
    }
}

static IpsaMatrix *from_sparse(const matvar_t *variable, GError **error)
{
    const mat_sparse_t *sparse = variable->data;
    const size_t rows = variable->dims[0];
    const size_t cols = variable->dims[1];
    if (sparse->njc != cols + 1 || !sparse->jc)
        return damaged(error);
    g_auto(IpsaTriplets) entries = {rows, .cols = cols};
    for (size_t col = 0; col < cols; col++) {
        for (size_t k = sparse->jc[col]; k < sparse->jc[col + 1]; k++) {
            if (k >= sparse->nir || k >= sparse->ndata || sparse->ir[k] >= rows)
                return damaged(error);
            ipsa_triplets_add(&entries, sparse->ir[k], col,
                              item(sparse->data, variable->data_type, k));
        }
    }
    return ipsa_entries_matrix(&entries, error);
}

static matvar_t *variable_at(mat_t *file, size_t position)
{
    Mat_Rewind(file);
    for (; position > 0; position--)
        Mat_VarFree(Mat_VarReadNextInfo(file));
    return Mat_VarReadNextInfo(file);
}

static IpsaMatrix *read_variable(mat_t *file, matvar_t *variable, size_t position, GError **error)
{
    const gboolean sparse = variable->class_type == MAT_C_SPARSE;
    const size_t rows = variable->dims[0];
    const size_t cols = variable->dims[1];
    /* Made first, so that a size past the limit is refused before matio allocates it. */
    g_autoptr(IpsaMatrix) matrix = ipsa_matrix_new(sparse ? 1 : rows, cols, error);
    if (!matrix ||
        (Mat_GetVersion(file) == MAT_FT_MAT5 &&
         !ipsa_mat5_verify(Mat_GetFilename(file), position, !sparse && variable->isLogical, error)))
        return NULL;
    matio_complained = FALSE;
    if (Mat_VarReadDataAll(file, variable) != 0 || matio_complained || !variable->data)
        return damaged(error);
    if (sparse)
        return from_sparse(variable, error);
    if (variable->nbytes < rows * cols * MAX(Mat_SizeOf(variable->data_type), 1))
        return damaged(error);
    for (size_t row = 0; row < rows; row++) {
        for (size_t col = 0; col < cols; col++)
            matrix->data[row * cols + col] =
                item(variable->data, variable->data_type, col * rows + row);
    }
    return g_steal_pointer(&matrix);
}

IpsaMatrix *ipsa_mat_read(const char *path, const char *variable, GError **error)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&matio_lock);
    g_autoptr(mat_t) file = open_file(path, error);
    g_auto(IpsaCatalogue) catalogue = {0};
    const IpsaItem *chosen = file && list(file, &catalogue, error)
                                 ? ipsa_catalogue_choose(&catalogue, variable, error)
                                 : NULL;
    if (!chosen)
        return NULL;
    g_autoptr(matvar_t) found = variable_at(file, chosen->position);
    return found && !objection(found) ? read_variable(file, found, chosen->position, error)
                                      : damaged(error);
}
