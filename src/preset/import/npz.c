/* NumPy's .npz: a ZIP file of .npy files. SciPy keeps one sparse matrix in it, as the arrays
 * `format`, `shape`, `data`, and those that say where the entries lie. */
#include <string.h>

#include "base/error.h"
#include "preset/import/npy.h"
#include "preset/import/readers.h"

/* NumPy itself reads no header longer than 10,000 bytes. */
enum { HEADER_REACH = 10240, FORMAT_LETTERS = 3 };

static const char SUFFIX[] = ".npy";

typedef struct {
    IpsaArchive *archive;
    GPtrArray *held; /* the bytes of the arrays that were read */
    char format[FORMAT_LETTERS + 1];
    IpsaArray data;
    IpsaTriplets entries;
} Sparse;

static void clear_sparse(Sparse *sparse)
{
    g_ptr_array_unref(sparse->held);
    ipsa_triplets_clear(&sparse->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sparse, clear_sparse)

static gboolean refuse_damage(GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                     "the sparse matrix is damaged: its arrays do not fit each other");
}

static gboolean describe(IpsaArray *array, GBytes *bytes, GError **error)
{
    return bytes && ipsa_array_describe(array, g_bytes_get_data(bytes, NULL),
                                        g_bytes_get_size(bytes), error);
}

static gboolean take_array(Sparse *sparse, const char *name, size_t axes, IpsaArray *array,
                           GError **error)
{
    g_autofree char *member = g_strconcat(name, SUFFIX, NULL);
    GBytes *bytes = ipsa_archive_read(sparse->archive, member, error);
    if (bytes)
        g_ptr_array_add(sparse->held, bytes);
    return describe(array, bytes, error) && ipsa_array_check(array, error) &&
           (array->axes == axes || refuse_damage(error));
}

static double at(const IpsaArray *vector, size_t index)
{
    return ipsa_array_at(vector, index, 0, 0);
}

/* A block is one entry, but for BSR. */
static gboolean add_block(Sparse *sparse, double row, double col, size_t k)
{
    const size_t height = sparse->data.shape[1];
    const size_t width = sparse->data.shape[2];
    for (size_t i = 0; i < height; i++) {
        for (size_t j = 0; j < width; j++) {
            if (!ipsa_entries_put(&sparse->entries, row * (double)height + (double)i,
                                  col * (double)width + (double)j,
                                  ipsa_array_at(&sparse->data, k, i, j)))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean read_compressed(Sparse *sparse, GError **error)
{
    const gboolean by_column = g_str_equal(sparse->format, "csc");
    const IpsaArray *data = &sparse->data;
    IpsaArray starts;
    IpsaArray places;
    if (!take_array(sparse, "indptr", 1, &starts, error) ||
        !take_array(sparse, "indices", 1, &places, error))
        return FALSE;
    const size_t lines = by_column ? sparse->entries.cols : sparse->entries.rows;
    if (starts.count == 0 || data->shape[1] == 0 || data->shape[2] == 0 || at(&starts, 0) != 0 ||
        starts.count - 1 != lines / data->shape[1] || places.count != data->shape[0])
        return refuse_damage(error);
    for (size_t line = 0, k = 0; line + 1 < starts.count; line++) {
        const double end = at(&starts, line + 1);
        if (!(end >= (double)k && end <= (double)places.count))
            return refuse_damage(error);
        for (; (double)k < end; k++) {
            if (!(by_column ? add_block(sparse, at(&places, k), (double)line, k)
                            : add_block(sparse, (double)line, at(&places, k), k)))
                return refuse_damage(error);
        }
    }
    return TRUE;
}

static gboolean read_coordinates(Sparse *sparse, GError **error)
{
    IpsaArray rows;
    IpsaArray cols;
    if (!take_array(sparse, "row", 1, &rows, error) || !take_array(sparse, "col", 1, &cols, error))
        return FALSE;
    gboolean sound = rows.count == sparse->data.count && cols.count == rows.count;
    for (size_t k = 0; sound && k < rows.count; k++)
        sound = add_block(sparse, at(&rows, k), at(&cols, k), k);
    return sound || refuse_damage(error);
}

/* A diagonal is stored by column, with places that lie outside the matrix. */
static gboolean read_diagonals(Sparse *sparse, GError **error)
{
    IpsaArray offsets;
    if (!take_array(sparse, "offsets", 1, &offsets, error))
        return FALSE;
    if (offsets.count != sparse->data.shape[0])
        return refuse_damage(error);
    for (size_t k = 0; k < offsets.count; k++) {
        for (size_t col = 0; col < sparse->data.shape[1]; col++)
            ipsa_entries_put(&sparse->entries, (double)col - at(&offsets, k), (double)col,
                             ipsa_array_at(&sparse->data, k, col, 0));
    }
    return TRUE;
}

typedef struct {
    const char *name;
    size_t data_axes;
    gboolean (*read)(Sparse *sparse, GError **error);
} Storage;

/* NULL if the archive holds ordinary arrays. The format is written in ASCII or in UTF-32. */
static const Storage *storage_of(IpsaArchive *archive)
{
    static const Storage storages[] = {
        {"csr", 1, read_compressed},  {"csc", 1, read_compressed}, {"bsr", 3, read_compressed},
        {"coo", 1, read_coordinates}, {"dia", 2, read_diagonals},
    };
    g_autoptr(GBytes) bytes = ipsa_archive_peek(archive, "format.npy", HEADER_REACH, NULL);
    g_autoptr(GString) name = g_string_new(NULL);
    IpsaArray format;
    if (!describe(&format, bytes, NULL) || !ipsa_archive_has(archive, "shape.npy") ||
        !ipsa_archive_has(archive, "data.npy"))
        return NULL;
    for (size_t i = 0; i < format.size; i++) {
        if (format.data[i])
            g_string_append_c(name, (char)format.data[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(storages); i++) {
        if (g_str_equal(name->str, storages[i].name))
            return &storages[i];
    }
    return NULL;
}

static IpsaMatrix *read_sparse(IpsaArchive *archive, const Storage *storage, GError **error)
{
    g_auto(Sparse) sparse = {archive,
                             .held = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref)};
    g_strlcpy(sparse.format, storage->name, sizeof sparse.format);
    IpsaArray shape;
    if (!take_array(&sparse, "shape", 1, &shape, error))
        return NULL;
    if (shape.count != 2)
        return ipsa_unreadable(error, "the sparse array is no matrix; give it two dimensions");
    if (!ipsa_entries_init(&sparse.entries, at(&shape, 0), at(&shape, 1), error) ||
        !take_array(&sparse, "data", storage->data_axes, &sparse.data, error) ||
        !storage->read(&sparse, error))
        return NULL;
    return ipsa_entries_matrix(&sparse.entries, error);
}

gboolean ipsa_npz_list(IpsaArchive *archive, IpsaCatalogue *catalogue, GError **error)
{
    catalogue->noun = "array";
    if (storage_of(archive))
        return TRUE;
    for (size_t position = 0; position < ipsa_archive_size(archive); position++) {
        const char *member = ipsa_archive_name(archive, position);
        if (!g_str_has_suffix(member, SUFFIX))
            continue;
        g_autofree char *name = g_strndup(member, strlen(member) - strlen(SUFFIX));
        g_autoptr(GBytes) head = ipsa_archive_peek(archive, member, HEADER_REACH, error);
        IpsaItem item = {.objection = "damaged", .position = position};
        IpsaArray array;
        if (describe(&array, head, NULL))
            item = (IpsaItem){NULL, array.rows, array.cols, ipsa_array_objection(&array), position};
        if (!head || !ipsa_catalogue_add(catalogue, name, item, error))
            return FALSE;
    }
    return TRUE;
}

IpsaMatrix *ipsa_npz_read(IpsaArchive *archive, const char *variable, GError **error)
{
    const Storage *storage = storage_of(archive);
    if (storage && variable)
        return ipsa_unreadable(error, "it holds one sparse matrix; leave out \"%s\"", variable);
    if (storage)
        return read_sparse(archive, storage, error);
    g_auto(IpsaCatalogue) catalogue = {0};
    const IpsaItem *item = ipsa_npz_list(archive, &catalogue, error)
                               ? ipsa_catalogue_choose(&catalogue, variable, error)
                               : NULL;
    g_autoptr(GBytes) bytes =
        item ? ipsa_archive_read(archive, ipsa_archive_name(archive, item->position), error) : NULL;
    return bytes ? ipsa_npy_read(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)
                 : NULL;
}
