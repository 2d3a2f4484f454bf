/* MATLAB's .mat, versions 4 to 7.3, through matio. */
#include <matio.h>
#include <string.h>

#include "base/error.h"
#include "preset/import/mat5.h"
#include "preset/import/readers.h"

enum { MOST_NAMES_SHOWN = 8 };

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
    if (variable->class_type < MAT_C_SPARSE || variable->class_type > MAT_C_UINT64)
        return "is not numeric";
    if (variable->isComplex)
        return "is complex";
    if (variable->rank != 2 || !variable->dims)
        return "has more than two dimensions";
    return variable->dims[0] == 0 || variable->dims[1] == 0 ? "is empty" : NULL;
}

static gboolean list(mat_t *file, GPtrArray *variables, GError **error)
{
    for (;;) {
        g_autoptr(matvar_t) found = Mat_VarReadNextInfo(file);
        if (!found)
            break;
        if (found->name && *found->name && !objection(found))
            ipsa_variables_add(variables, found->name, found->dims[0], found->dims[1]);
    }
    if (variables->len > 0)
        return TRUE;
    if (matio_complained)
        return damaged(error) != NULL;
    return ipsa_fail(error, IPSA_ERROR_VALUE, "there is no real matrix in it");
}

gboolean ipsa_mat_list(const char *path, GPtrArray *variables, GError **error)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&matio_lock);
    g_autoptr(mat_t) file = open_file(path, error);
    return file && list(file, variables, error);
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

/* Also gives the variable's position in the file. */
static matvar_t *find_variable(mat_t *file, const char *name, size_t *position)
{
    Mat_Rewind(file);
    for (*position = 0;; ++*position) {
        g_autoptr(matvar_t) found = Mat_VarReadNextInfo(file);
        if (!found || (found->name && strcmp(found->name, name) == 0))
            return g_steal_pointer(&found);
    }
}

static IpsaMatrix *read_variable(mat_t *file, matvar_t *variable, size_t position, GError **error)
{
    const gboolean sparse = variable->class_type == MAT_C_SPARSE;
    const size_t rows = variable->dims[0];
    const size_t cols = variable->dims[1];
    /* Made first, so that a size past the limit is refused before matio allocates it. */
    g_autoptr(IpsaMatrix) matrix = ipsa_matrix_new(sparse ? 1 : rows, cols, error);
    if (!matrix || (Mat_GetVersion(file) == MAT_FT_MAT5 &&
                    !ipsa_mat5_verify(Mat_GetFilename(file), position, error)))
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

static char *names_of(const GPtrArray *variables)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < MIN(variables->len, MOST_NAMES_SHOWN); i++) {
        const IpsaImportVariable *variable = variables->pdata[i];
        g_string_append_printf(names, "%s%s (%zu×%zu)", i > 0 ? ", " : "",
                               ipsa_span_excerpt(ipsa_span(variable->name)).text, variable->rows,
                               variable->cols);
    }
    return g_string_free(g_string_append(names, variables->len > MOST_NAMES_SHOWN ? ", …" : ""),
                         FALSE);
}

IpsaMatrix *ipsa_mat_read(const char *path, const char *variable, GError **error)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&matio_lock);
    g_autoptr(mat_t) file = open_file(path, error);
    if (!file)
        return NULL;
    size_t position = 0;
    g_autoptr(matvar_t) found = variable ? find_variable(file, variable, &position) : NULL;
    if (found && objection(found))
        return ipsa_unreadable(error, "the variable %s %s; only real matrices are read", variable,
                               objection(found));
    if (found)
        return read_variable(file, found, position, error);

    g_autoptr(GPtrArray) variables = ipsa_variables_new();
    Mat_Rewind(file);
    if (!list(file, variables, error))
        return NULL;
    g_autofree char *names = names_of(variables);
    if (variable)
        return ipsa_unreadable(error, "there is no variable %s in it, only %s", variable, names);
    const char *first = ((const IpsaImportVariable *)variables->pdata[0])->name;
    if (variables->len > 1)
        return ipsa_unreadable(error, "it holds %s; name a variable, as in load(\"…\", \"%s\")",
                               names, ipsa_span_excerpt(ipsa_span(first)).text);
    found = find_variable(file, first, &position);
    return found && !objection(found) ? read_variable(file, found, position, error)
                                      : damaged(error);
}
