#include "preset/import/source.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "preset/import.h"
#include "preset/limit.h"

enum { HEAD_SIZE = 128, BANNER_REACH = 4096 };

typedef struct {
    char bytes[HEAD_SIZE + 1];
    size_t size;
} Head;

/* Only a plain file is opened: a stranger's preset must not wait on a pipe or drain a device. */
static gboolean read_head(const char *path, Head *head, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    GStatBuf status;
    *head = (Head){0};
    if (g_stat(path, &status) != 0)
        return TRUE; /* reading it gives the cause */
    if (!S_ISREG(status.st_mode))
        return ipsa_fail(error, IPSA_ERROR_FILE, "cannot read %s: it is %s, not a data file", name,
                         S_ISDIR(status.st_mode) ? "a folder" : "a device or a pipe");
    if (status.st_size == 0)
        return ipsa_fail(error, IPSA_ERROR_FILE, "%s: the file is empty", name);
    FILE *stream = fopen(path, "rbe");
    if (stream) {
        head->size = fread(head->bytes, 1, HEAD_SIZE, stream);
        fclose(stream);
    }
    return TRUE;
}

static Head head_of(GBytes *bytes)
{
    Head head = {.size = MIN(g_bytes_get_size(bytes), HEAD_SIZE)};
    if (head.size > 0)
        memcpy(head.bytes, g_bytes_get_data(bytes, NULL), head.size);
    return head;
}

/* Delimited text, if it has no mark. */
static IpsaDataFormat marked_format(const Head *head)
{
    static const struct {
        const char *mark;
        IpsaDataFormat format;
    } formats[] = {
        {"MATLAB 5.0 MAT", IPSA_FORMAT_MAT}, {"MATLAB 7.3 MAT", IPSA_FORMAT_MAT},
        {"\x93NUMPY", IPSA_FORMAT_NPY},      {"\x89PNG", IPSA_FORMAT_PNG},
        {"\xff\xd8\xff", IPSA_FORMAT_JPEG},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_str_has_prefix(head->bytes, formats[i].mark))
            return formats[i].format;
    }
    return IPSA_FORMAT_DELIMITED;
}

/* With or without .gz after it. */
static gboolean has_extension(const char *name, const char *extension)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    if (g_str_has_suffix(lower, ".gz"))
        *strrchr(lower, '.') = '\0';
    return g_str_has_suffix(lower, extension);
}

/* Version 4 has no mark. It begins with a small 32-bit number, whose zeros no text has. */
static gboolean is_mat4(const char *name, const Head *head)
{
    const char *bytes = head->bytes;
    return head->size >= 4 && ((!bytes[0] && !bytes[1]) || (!bytes[2] && !bytes[3])) &&
           has_extension(name, ".mat");
}

/* Formats that people bring and that are not read, with the way out. */
static const char *foreign_format(const Head *head)
{
    static const struct {
        const char *mark;
        const char *advice;
    } formats[] = {
        {"\xd0\xcf\x11\xe0",
         "it is an old Excel workbook, or has a password; save it as a plain .xlsx"},
        {"\x1f\x8b", "it is compressed twice; unpack it first"},
        {"BZh9", "it is compressed with bzip2; unpack it first"},
        {"\3757zXZ", "it is compressed with xz; unpack it first"},
        {"\x28\xb5\x2f\xfd", "it is compressed with zstd; unpack it first"},
        {"GIF8", "it is a GIF image; save it as PNG"},
        {"II*", "it is a TIFF image; save it as PNG"},
        {"\x89HDF", "it is an HDF5 file; save it as .npy, or with save(\"file.mat\", \"-v7\")"},
        {"Octave-1-", "it is in Octave's binary format; save it with save -text or save -v7"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_str_has_prefix(head->bytes, formats[i].mark))
            return formats[i].advice;
    }
    return NULL;
}

/* Without its banner in place, such a file must be refused, not read as three columns. */
static gboolean is_market(const char *name, const char *text)
{
    g_autofree char *start = g_strndup(text, BANNER_REACH);
    g_autofree char *lower = g_ascii_strdown(start, -1);
    return strstr(lower, "%matrixmarket") || has_extension(name, ".mtx");
}

static gboolean init_text(IpsaSource *source, const char *name, GBytes *bytes, GError **error)
{
    source->text = ipsa_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
    if (!source->text)
        return FALSE;
    if (is_market(name, source->text))
        source->format = IPSA_FORMAT_MARKET;
    else if (ipsa_octave_is(source->text))
        source->format = IPSA_FORMAT_OCTAVE;
    else if (ipsa_libsvm_is(source->text))
        source->format = IPSA_FORMAT_LIBSVM;
    return TRUE;
}

/* matio reads only from a file. */
static gboolean init_mat(IpsaSource *source, GBytes *bytes, GError **error)
{
    g_autoptr(GError) cause = NULL;
    const int descriptor = g_file_open_tmp("ipsa-XXXXXX.mat", &source->path, &cause);
    source->temporary = descriptor >= 0;
    return (source->temporary && g_close(descriptor, &cause) &&
            g_file_set_contents_full(source->path, g_bytes_get_data(bytes, NULL),
                                     (gssize)g_bytes_get_size(bytes), G_FILE_SET_CONTENTS_NONE,
                                     S_IRUSR | S_IWUSR, &cause)) ||
           ipsa_fail(error, IPSA_ERROR_FILE, "cannot unpack it: %s", cause->message);
}

static gboolean init_unpacked(IpsaSource *source, const char *name, GBytes *bytes, GError **error)
{
    const Head head = head_of(bytes);
    if (head.size == 0)
        return ipsa_fail(error, IPSA_ERROR_FILE, "the file is empty");
    if (foreign_format(&head))
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "%s", foreign_format(&head));
    source->format = is_mat4(name, &head) ? IPSA_FORMAT_MAT4 : marked_format(&head);
    if (source->format == IPSA_FORMAT_DELIMITED)
        return init_text(source, name, bytes, error);
    if (source->format == IPSA_FORMAT_MAT)
        return init_mat(source, bytes, error);
    source->bytes = g_bytes_ref(bytes);
    return TRUE;
}

/* An archive that is neither a workbook nor NumPy's may hold one data file. */
static gboolean init_archive(IpsaSource *source, GBytes *bytes, GError **error)
{
    const IpsaArchive *archive = source->archive = ipsa_archive_open(bytes, error);
    if (!archive)
        return FALSE;
    if (ipsa_archive_has(archive, "META-INF/manifest.xml"))
        return ipsa_fail(error, IPSA_ERROR_VALUE, "it is an OpenDocument file; save it as .xlsx");
    const char *only = NULL;
    size_t files = 0;
    size_t arrays = 0;
    for (size_t i = 0; i < ipsa_archive_size(archive); i++) {
        const char *name = ipsa_archive_name(archive, i);
        if (!g_str_has_suffix(name, "/") && !g_str_has_prefix(name, "__MACOSX/")) {
            only = name;
            files++;
            arrays += g_str_has_suffix(name, ".npy") ? 1 : 0;
        }
    }
    source->format = arrays > 0 ? IPSA_FORMAT_NPZ : IPSA_FORMAT_WORKBOOK;
    if (arrays > 0 || ipsa_archive_has(archive, "_rels/.rels"))
        return TRUE;
    if (files != 1)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "it is an archive of %zu files; unpack it first",
                         files);
    g_autoptr(GBytes) member = ipsa_archive_read(source->archive, only, error);
    return member && init_unpacked(source, only, member, error);
}

gboolean ipsa_source_init(IpsaSource *source, const char *name, GBytes *bytes, GError **error)
{
    g_autoptr(GBytes) plain = g_str_has_prefix(head_of(bytes).bytes, "\x1f\x8b")
                                  ? ipsa_gunzip(bytes, error)
                                  : g_bytes_ref(bytes);
    if (!plain)
        return FALSE;
    const Head head = head_of(plain);
    if (g_str_has_prefix(head.bytes, "PK\x03\x04") || g_str_has_prefix(head.bytes, "PK\x05\x06"))
        return init_archive(source, plain, error);
    return init_unpacked(source, name, plain, error);
}

gboolean ipsa_source_open(IpsaSource *source, const char *path, GError **error)
{
    Head head;
    if (!read_head(path, &head, error))
        return FALSE;
    /* Of such a file only one variable is read, so it may have any size. */
    if (marked_format(&head) == IPSA_FORMAT_MAT) {
        *source = (IpsaSource){IPSA_FORMAT_MAT, .path = g_strdup(path)};
        return TRUE;
    }
    g_autoptr(GBytes) bytes = ipsa_file_read(path, IPSA_MAX_DATA_BYTES, error);
    if (!bytes)
        return FALSE;
    if (ipsa_source_init(source, path, bytes, error))
        return TRUE;
    ipsa_blame_data_file(path, error);
    return FALSE;
}

void ipsa_source_clear(IpsaSource *source)
{
    if (source->temporary)
        g_unlink(source->path);
    g_free(source->path);
    g_free(source->text);
    g_clear_pointer(&source->bytes, g_bytes_unref);
    g_clear_pointer(&source->archive, ipsa_archive_free);
}

gboolean ipsa_import_is_image(const char *path)
{
    Head head;
    return read_head(path, &head, NULL) &&
           (marked_format(&head) == IPSA_FORMAT_PNG || marked_format(&head) == IPSA_FORMAT_JPEG);
}

void ipsa_blame_data_file(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_prefix_error(error, "%s: ", name);
}

static IpsaMatrix *read_matrix(const IpsaSource *source, IpsaRequest *request, GError **error)
{
    size_t size = 0;
    const guint8 *data = source->bytes ? g_bytes_get_data(source->bytes, &size) : NULL;
    switch (source->format) {
    case IPSA_FORMAT_DELIMITED:
        /* The first samples of a LIBSVM file may have no features to tell it by. */
        return ipsa_libsvm_has(ipsa_request_peek(request))
                   ? ipsa_libsvm_read(source->text, ipsa_request_take(request), error)
                   : ipsa_delimited_read(source->text, request, error);
    case IPSA_FORMAT_MARKET:
        return ipsa_market_read(source->text, error);
    case IPSA_FORMAT_LIBSVM:
        return ipsa_libsvm_read(source->text, ipsa_request_take(request), error);
    case IPSA_FORMAT_OCTAVE:
        return ipsa_octave_read(source->text, ipsa_request_take(request), error);
    case IPSA_FORMAT_NPY:
        return ipsa_npy_read(data, size, error);
    case IPSA_FORMAT_NPZ:
        return ipsa_npz_read(source->archive, ipsa_request_take(request), error);
    case IPSA_FORMAT_WORKBOOK:
        return ipsa_workbook_read(source->archive, request, error);
    case IPSA_FORMAT_MAT4:
        return ipsa_mat4_read(source->bytes, ipsa_request_take(request), error);
    case IPSA_FORMAT_MAT:
        return ipsa_mat_read(source->path, ipsa_request_take(request), error);
    case IPSA_FORMAT_PNG:
        return ipsa_png_read(data, size, error);
    default:
        return ipsa_jpeg_read(data, size, error);
    }
}

IpsaMatrix *ipsa_source_read(const IpsaSource *source, IpsaRequest *request, GError **error)
{
    g_autoptr(IpsaMatrix) matrix = read_matrix(source, request, error);
    if (matrix && ipsa_request_peek(request))
        return ipsa_unreadable(error, "\"%s\" chooses nothing in such a file; leave it out",
                               ipsa_request_peek(request));
    return g_steal_pointer(&matrix);
}

gboolean ipsa_source_list(const IpsaSource *source, IpsaCatalogue *catalogue, GError **error)
{
    switch (source->format) {
    case IPSA_FORMAT_LIBSVM:
        return ipsa_libsvm_list(source->text, catalogue, error);
    case IPSA_FORMAT_OCTAVE:
        return ipsa_octave_list(source->text, catalogue, error);
    case IPSA_FORMAT_NPZ:
        return ipsa_npz_list(source->archive, catalogue, error);
    case IPSA_FORMAT_WORKBOOK:
        return ipsa_workbook_list(source->archive, catalogue, error);
    case IPSA_FORMAT_MAT4:
        return ipsa_mat4_list(source->bytes, catalogue, error);
    case IPSA_FORMAT_MAT:
        return ipsa_mat_list(source->path, catalogue, error);
    default:
        return TRUE;
    }
}
