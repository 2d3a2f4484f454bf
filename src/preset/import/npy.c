/* NumPy's .npy: a magic string, a version, a Python dictionary that describes the array, and the
 * array's bytes. The dictionary is only searched, never evaluated. */
#include "preset/import/npy.h"

#include <string.h>

#include "base/error.h"
#include "preset/import/readers.h"

enum { MAGIC_SIZE = 6, SHORT_X87_SIZE = 12, LONG_DOUBLE_SIZE = 16 };

static gboolean refuse_header(const char *lack, GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "the .npy header is damaged: it has no %s", lack);
}

/* The text after `'key':`; "" if there is none. */
static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    at = at ? strchr(at, ':') : NULL;
    return at ? at + 1 + strspn(at + 1, " ") : "";
}

static const char *describe_other(char kind)
{
    switch (kind) {
    case 'c':
        return "complex";
    case 'O':
        return "made of Python objects";
    case 'S':
    case 'U':
        return "text";
    case 'M':
    case 'm':
        return "made of dates or times";
    default:
        return "of an unknown type";
    }
}

static gboolean read_type(const char *descr, IpsaArray *array, GError **error)
{
    if (*descr == '[') {
        array->objection = "made of named fields";
        return TRUE;
    }
    if (strlen(descr) < 4 || !strchr("'\"", descr[0]) || !strchr("<>|=", descr[1]))
        return refuse_header("type", error);
    const char kind = descr[2];
    const size_t size = g_ascii_strtoull(descr + 3, NULL, 10);
    const gboolean whole = size == 1 || size == 2 || size == 4 || size == 8;
    array->type = (IpsaBinaryType){IPSA_BINARY_UNSIGNED, descr[1] == '>', size};
    if (kind == 'f' && size == SHORT_X87_SIZE)
        array->type.kind = IPSA_BINARY_EXTENDED;
    else if (kind == 'f' && ((whole && size > 1) || size == LONG_DOUBLE_SIZE))
        array->type.kind = IPSA_BINARY_FLOAT;
    else if (whole && (kind == 'i' || kind == 'b'))
        array->type.kind = kind == 'i' ? IPSA_BINARY_SIGNED : IPSA_BINARY_BOOLEAN;
    else if (!whole || kind != 'u')
        array->objection = describe_other(kind);
    return TRUE;
}

static void add_axis(IpsaArray *array, size_t length)
{
    if (array->axes < IPSA_ARRAY_AXES)
        array->shape[array->axes] = length;
    if (!g_size_checked_mul(&array->count, array->count, length))
        array->count = G_MAXSIZE;
    if (array->axes == 0) {
        array->rows = length;
    } else if (array->axes == 1 || length > 1) {
        array->flat &= array->rows == 1 || array->cols == 1;
        array->rows *= array->cols;
        array->cols = length;
    }
    array->axes++;
}

static gboolean read_shape(const char *shape, IpsaArray *array, GError **error)
{
    const char *at = shape + (*shape == '(');
    for (at += strspn(at, " "); g_ascii_isdigit(*at); at += strspn(at, "L, ")) {
        char *end = NULL;
        add_axis(array, g_ascii_strtoull(at, &end, 10));
        at = end;
    }
    return (*shape == '(' && *at == ')') || refuse_header("shape", error);
}

gboolean ipsa_array_describe(IpsaArray *array, const guint8 *data, size_t size, GError **error)
{
    *array = (IpsaArray){.shape = {1, 1, 1}, .count = 1, .flat = TRUE, .rows = 1, .cols = 1};
    const guint8 version = size > MAGIC_SIZE ? data[MAGIC_SIZE] : 1;
    const size_t length_size = version == 1 ? 2 : 4;
    const size_t start = MAGIC_SIZE + 2 + length_size;
    if (version < 1 || version > 3)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, ".npy version %d is not known", version);
    const size_t length =
        size < start ? 0 : ipsa_binary_unsigned(data + MAGIC_SIZE + 2, length_size, FALSE);
    if (size < start || size - start < length)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "the file is cut short in its header");

    g_autofree char *header = g_strndup((const char *)data + start, length);
    const char *order = value_of(header, "fortran_order");
    array->by_column = g_str_has_prefix(order, "True");
    array->data = data + start + length;
    array->size = size - start - length;
    return read_type(value_of(header, "descr"), array, error) &&
           read_shape(value_of(header, "shape"), array, error) &&
           (array->by_column || g_str_has_prefix(order, "False") || refuse_header("order", error));
}

const char *ipsa_array_objection(const IpsaArray *array)
{
    if (array->objection)
        return array->objection;
    if (array->count == 0)
        return "empty";
    return array->flat ? NULL : "of more than two dimensions";
}

static gboolean refuse_array(const char *objection, GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_VALUE, "the array is %s; only real matrices are read",
                     objection);
}

gboolean ipsa_array_check(IpsaArray *array, GError **error)
{
    if (array->objection)
        return refuse_array(array->objection, error);
    if (array->size / array->type.size < array->count)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "the file is cut short: it has %zu of the array's %zu numbers",
                         array->size / array->type.size, array->count);
    if (array->size > array->count * array->type.size)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX,
                         "more data follows the array; save one array to a file");
    return array->type.size != LONG_DOUBLE_SIZE ||
           ipsa_binary_tell_long_double(&array->type, array->data, array->count) ||
           ipsa_fail(error, IPSA_ERROR_VALUE,
                     "its long doubles do not show which machine's they are; save it with "
                     "astype(float)");
}

double ipsa_array_at(const IpsaArray *array, size_t i, size_t j, size_t k)
{
    const size_t *shape = array->shape;
    return ipsa_binary_at(&array->type, array->data,
                          array->by_column ? (k * shape[1] + j) * shape[0] + i
                                           : (i * shape[1] + j) * shape[2] + k);
}

IpsaMatrix *ipsa_npy_read(const guint8 *data, size_t size, GError **error)
{
    IpsaArray array;
    if (!ipsa_array_describe(&array, data, size, error) ||
        (ipsa_array_objection(&array) && !refuse_array(ipsa_array_objection(&array), error)))
        return NULL;
    g_autoptr(IpsaMatrix) matrix = ipsa_matrix_new(array.rows, array.cols, error);
    if (!matrix || !ipsa_array_check(&array, error))
        return NULL;
    for (size_t row = 0; row < array.rows; row++) {
        for (size_t col = 0; col < array.cols; col++) {
            const size_t index = array.by_column ? col * array.rows + row : row * array.cols + col;
            matrix->data[row * array.cols + col] = ipsa_binary_at(&array.type, array.data, index);
        }
    }
    return g_steal_pointer(&matrix);
}
