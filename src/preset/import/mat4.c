/* Version 4 of MATLAB's .mat. Each variable is five 32-bit numbers (a type, rows, columns, whether
 * it is complex, the length of its name), the name, and the entries by column. A sparse matrix is
 * stored as rows of row, column, value and, if complex, imaginary part; the last gives its size.
 * matio is not used here, as it ignores that fourth column, and wants the rows in order. */
#include "base/error.h"
#include "preset/import/binary.h"
#include "preset/import/readers.h"

enum { TYPE, ROWS, COLUMNS, IMAGINARY, NAME_SIZE, FIELD_COUNT };
enum { FIELD_SIZE = 4, HEADER_SIZE = FIELD_COUNT * FIELD_SIZE, SPARSE_COLUMNS = 3 };

/* The type's decimal digits are the byte order, 0, the sort of number, and one of these. */
typedef enum { FULL, TEXT, SPARSE } Form;
enum { BIG_ENDIAN_TYPES = 1000 };

typedef struct {
    IpsaBinaryType type;
    Form form;
    gboolean imaginary;
    size_t rows; /* as stored */
    size_t cols;
    const char *name;
    size_t name_size;
    const guint8 *data;
    size_t end; /* in the file */
} Variable;

static gboolean refuse_damage(GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                     "the MAT file is damaged or cut short; save it again, as with "
                     "save(\"file.mat\", \"-v7\")");
}

static gboolean read_header(GBytes *bytes, size_t start, Variable *variable, GError **error)
{
    static const IpsaBinaryType types[] = {
        {IPSA_BINARY_FLOAT, .size = 8},    {IPSA_BINARY_FLOAT, .size = 4},
        {IPSA_BINARY_SIGNED, .size = 4},   {IPSA_BINARY_SIGNED, .size = 2},
        {IPSA_BINARY_UNSIGNED, .size = 2}, {IPSA_BINARY_UNSIGNED, .size = 1}};
    const guint8 *header = (const guint8 *)g_bytes_get_data(bytes, NULL) + start;
    size_t left = g_bytes_get_size(bytes) - start;
    if (left < HEADER_SIZE)
        return refuse_damage(error);
    const gboolean big_endian = ipsa_binary_unsigned(header, FIELD_SIZE, FALSE) >= BIG_ENDIAN_TYPES;
    size_t fields[FIELD_COUNT];
    for (size_t i = 0; i < FIELD_COUNT; i++)
        fields[i] = ipsa_binary_unsigned(header + i * FIELD_SIZE, FIELD_SIZE, big_endian);
    const size_t type = fields[TYPE] - (big_endian ? BIG_ENDIAN_TYPES : 0);
    if (type / 10 >= G_N_ELEMENTS(types) || type % 10 > SPARSE || fields[IMAGINARY] > 1 ||
        fields[NAME_SIZE] > left - HEADER_SIZE)
        return refuse_damage(error);
    *variable = (Variable){
        .type = {types[type / 10].kind, big_endian, types[type / 10].size},
        .form = type % 10,
        .imaginary = fields[IMAGINARY] == 1,
        .rows = fields[ROWS],
        .cols = fields[COLUMNS],
        .name = (const char *)header + HEADER_SIZE,
        .name_size = fields[NAME_SIZE],
        .data = header + HEADER_SIZE + fields[NAME_SIZE],
    };
    left -= HEADER_SIZE + variable->name_size;
    const size_t each = variable->type.size * (variable->imaginary ? 2 : 1);
    const guint64 count = (guint64)variable->rows * variable->cols;
    if (count > left / each ||
        (variable->form == SPARSE && (variable->rows == 0 || variable->cols < SPARSE_COLUMNS)))
        return refuse_damage(error);
    variable->end = g_bytes_get_size(bytes) - left + count * each;
    return TRUE;
}

static double stored(const Variable *variable, size_t row, size_t col)
{
    return ipsa_binary_at(&variable->type, variable->data, col * variable->rows + row);
}

static size_t sparse_extent(const Variable *variable, size_t axis)
{
    const double extent = stored(variable, variable->rows - 1, axis);
    return extent >= 1 ? (size_t)MIN(extent, G_MAXUINT32) : 0;
}

static IpsaItem item_of(const Variable *variable, size_t start)
{
    const gboolean sparse = variable->form == SPARSE;
    IpsaItem item = {.rows = sparse ? sparse_extent(variable, 0) : variable->rows,
                     .cols = sparse ? sparse_extent(variable, 1) : variable->cols,
                     .position = start};
    if (variable->form == TEXT)
        item.objection = "text";
    else if (variable->imaginary || (sparse && variable->cols > SPARSE_COLUMNS))
        item.objection = "complex";
    else if (item.rows == 0 || item.cols == 0)
        item.objection = "empty";
    return item;
}

gboolean ipsa_mat4_list(GBytes *bytes, IpsaCatalogue *catalogue, GError **error)
{
    Variable variable = {0};
    for (size_t start = 0; start < g_bytes_get_size(bytes); start = variable.end) {
        if (!read_header(bytes, start, &variable, error))
            return FALSE;
        g_autofree char *name = g_strndup(variable.name, variable.name_size);
        if (*name && !ipsa_catalogue_add(catalogue, name, item_of(&variable, start), error))
            return FALSE;
    }
    return TRUE;
}

static IpsaMatrix *read_sparse(const Variable *variable, GError **error)
{
    g_auto(IpsaTriplets) entries = {0};
    const size_t last = variable->rows - 1;
    if (!ipsa_entries_init(&entries, stored(variable, last, 0), stored(variable, last, 1), error))
        return NULL;
    for (size_t k = 0; k <= last; k++) {
        if (!ipsa_entries_put(&entries, stored(variable, k, 0) - 1, stored(variable, k, 1) - 1,
                              stored(variable, k, 2))) {
            refuse_damage(error);
            return NULL;
        }
    }
    return ipsa_entries_matrix(&entries, error);
}

IpsaMatrix *ipsa_mat4_read(GBytes *bytes, const char *variable, GError **error)
{
    g_auto(IpsaCatalogue) catalogue = {0};
    const IpsaItem *item = ipsa_mat4_list(bytes, &catalogue, error)
                               ? ipsa_catalogue_choose(&catalogue, variable, error)
                               : NULL;
    Variable found;
    if (!item || !read_header(bytes, item->position, &found, error))
        return NULL;
    if (found.form == SPARSE)
        return read_sparse(&found, error);
    IpsaMatrix *matrix = ipsa_matrix_new(found.rows, found.cols, error);
    for (size_t row = 0; matrix && row < found.rows; row++) {
        for (size_t col = 0; col < found.cols; col++)
            matrix->data[row * found.cols + col] = stored(&found, row, col);
    }
    return matrix;
}
