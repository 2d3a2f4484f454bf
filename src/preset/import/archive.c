/* Through zlib, by way of GIO, and libzip. */
#include "preset/import/archive.h"

#include <gio/gio.h>
#include <zip.h>

#include "base/error.h"
#include "preset/limit.h"
#include "preset/text.h"

enum { BLOCK_SIZE = 1 << 16 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(zip_file_t, zip_fclose)

struct IpsaArchive {
    GBytes *packed;
    zip_t *zip;
    size_t unpacked;
};

static gboolean is_within_limit(guint64 size, GError **error)
{
    return size <= IPSA_MAX_DATA_BYTES ||
           ipsa_fail(error, IPSA_ERROR_LIMIT, "unpacked, it is past the limit of %d MiB",
                     IPSA_MAX_DATA_BYTES >> 20);
}

static gboolean refuse_damage(GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "it does not unpack: it is damaged or cut short");
}

static gboolean append(gpointer bytes, const char *block, size_t size, G_GNUC_UNUSED GError **error)
{
    g_string_append_len(bytes, block, (gssize)size);
    return TRUE;
}

GBytes *ipsa_gunzip(GBytes *packed, GError **error)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autoptr(GString) bytes = g_string_new(NULL);
    size_t size = 0;
    const char *data = g_bytes_get_data(packed, &size);
    for (;;) {
        char block[BLOCK_SIZE];
        size_t used = 0;
        size_t made = 0;
        g_autoptr(GError) cause = NULL;
        const GConverterResult result =
            g_converter_convert(G_CONVERTER(zlib), data, size, block, sizeof block,
                                G_CONVERTER_INPUT_AT_END, &used, &made, &cause);
        if (result == G_CONVERTER_ERROR ? !refuse_damage(error)
                                        : !is_within_limit(bytes->len + made, error))
            return NULL;
        g_string_append_len(bytes, block, (gssize)made);
        data += used;
        size -= used;
        if (result != G_CONVERTER_FINISHED)
            continue;
        /* Zeros may pad a stream to a whole block. */
        for (; size > 0 && *data == 0; size--)
            data++;
        if (size == 0)
            return g_string_free_to_bytes(g_steal_pointer(&bytes));
        g_converter_reset(G_CONVERTER(zlib));
    }
}

IpsaArchive *ipsa_archive_open(GBytes *packed, GError **error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(g_bytes_get_data(packed, NULL),
                                                    g_bytes_get_size(packed), 0, &cause);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    zip_error_fini(&cause);
    if (!zip) {
        zip_source_free(source);
        refuse_damage(error);
        return NULL;
    }
    IpsaArchive *archive = g_new(IpsaArchive, 1);
    *archive = (IpsaArchive){g_bytes_ref(packed), zip, 0};
    return archive;
}

void ipsa_archive_free(IpsaArchive *archive)
{
    zip_discard(archive->zip);
    g_bytes_unref(archive->packed);
    g_free(archive);
}

size_t ipsa_archive_size(const IpsaArchive *archive)
{
    return (size_t)zip_get_num_entries(archive->zip, 0);
}

const char *ipsa_archive_name(const IpsaArchive *archive, size_t position)
{
    const char *name = zip_get_name(archive->zip, position, 0);
    return name && g_utf8_validate(name, -1, NULL) ? name : "";
}

/* A workbook may spell the names of its parts in either case. */
static zip_int64_t locate(const IpsaArchive *archive, const char *name)
{
    const zip_int64_t position = zip_name_locate(archive->zip, name, 0);
    return position >= 0 ? position : zip_name_locate(archive->zip, name, ZIP_FL_NOCASE);
}

gboolean ipsa_archive_has(const IpsaArchive *archive, const char *name)
{
    return locate(archive, name) >= 0;
}

static gboolean unpack(IpsaArchive *archive, const char *name, size_t most, IpsaArchiveSink sink,
                       gpointer data, GError **error)
{
    const zip_int64_t position = locate(archive, name);
    zip_stat_t status;
    if (position < 0 || zip_stat_index(archive->zip, (zip_uint64_t)position, 0, &status) != 0)
        return ipsa_fail(error, IPSA_ERROR_SYNTAX, "it is damaged: its part %s is missing",
                         ipsa_span_excerpt(ipsa_span(name)).text);
    if (status.encryption_method != ZIP_EM_NONE)
        return ipsa_fail(error, IPSA_ERROR_VALUE, "it has a password; save it without one");
    if (!is_within_limit(MIN(status.size, most), error))
        return FALSE;
    g_autoptr(zip_file_t) member = zip_fopen_index(archive->zip, (zip_uint64_t)position, 0);
    while (most > 0) {
        char block[BLOCK_SIZE];
        const zip_int64_t made = member ? zip_fread(member, block, MIN(sizeof block, most)) : -1;
        if (made <= 0)
            return made == 0 || refuse_damage(error);
        /* The size that it declares may be a lie. */
        archive->unpacked += (size_t)made;
        most -= (size_t)made;
        if (!is_within_limit(archive->unpacked, error) || !sink(data, block, (size_t)made, error))
            return FALSE;
    }
    return TRUE;
}

gboolean ipsa_archive_stream(IpsaArchive *archive, const char *name, IpsaArchiveSink sink,
                             gpointer data, GError **error)
{
    return unpack(archive, name, G_MAXSIZE, sink, data, error);
}

GBytes *ipsa_archive_peek(IpsaArchive *archive, const char *name, size_t size, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    return unpack(archive, name, size, append, bytes, error)
               ? g_string_free_to_bytes(g_steal_pointer(&bytes))
               : NULL;
}

GBytes *ipsa_archive_read(IpsaArchive *archive, const char *name, GError **error)
{
    return ipsa_archive_peek(archive, name, G_MAXSIZE, error);
}
