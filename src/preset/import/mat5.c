/* After the header, each variable is a 32-bit type, a 32-bit length, and that many bytes. */
#include "preset/import/mat5.h"

#include <gio/gio.h>
#include <string.h>

#include "base/error.h"
#include "preset/import/binary.h"
#include "preset/limit.h"

enum { HEADER_SIZE = 128, TAG_SIZE = 8, TYPE_COMPRESSED = 15, BLOCK_SIZE = 1 << 16 };

/* Flags, size, name and numbers; and the bytes in which the tags of all four are looked for. */
enum { FULL_PARTS = 4, START_SIZE = 512 };

static size_t word_in(GMappedFile *file, const char *data)
{
    const gboolean big_endian = g_mapped_file_get_contents(file)[HEADER_SIZE - 2] == 'M';
    return ipsa_binary_unsigned((const guint8 *)data, sizeof(guint32), big_endian);
}

static size_t word_at(GMappedFile *file, size_t at)
{
    return word_in(file, g_mapped_file_get_contents(file) + at);
}

/* Where the variable at `position` starts, or else where the last one ends. */
static size_t offset_of(GMappedFile *file, size_t position)
{
    size_t at = HEADER_SIZE;
    for (; position > 0 && at + TAG_SIZE <= g_mapped_file_get_length(file); position--)
        at += TAG_SIZE + word_at(file, at + 4);
    return at;
}

gboolean ipsa_mat5_is_whole(const char *path)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    return file && offset_of(file, G_MAXSIZE) == g_mapped_file_get_length(file);
}

static gboolean refuse_damage(GError **error)
{
    return ipsa_fail(error, IPSA_ERROR_SYNTAX, "the variable is damaged: it does not unpack");
}

/* Keeps the first START_SIZE bytes in `start`. */
static gboolean unpack(const char *data, size_t size, char *start, GError **error)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    char block[BLOCK_SIZE];
    for (size_t total = 0, used = 0, made = 0; total <= IPSA_MAX_DATA_BYTES; total += made) {
        g_autoptr(GError) cause = NULL;
        const GConverterResult result =
            g_converter_convert(G_CONVERTER(zlib), data, size, block, sizeof block,
                                G_CONVERTER_INPUT_AT_END, &used, &made, &cause);
        if (total == 0)
            memcpy(start, block, MIN(made, START_SIZE));
        if (result != G_CONVERTER_CONVERTED)
            return result == G_CONVERTER_FINISHED || refuse_damage(error);
        data += used;
        size -= used;
    }
    return ipsa_fail(error, IPSA_ERROR_LIMIT, "unpacked, the variable is past the limit of %d MiB",
                     IPSA_MAX_DATA_BYTES >> 20);
}

/* A part of up to 4 bytes lies within its tag, which then has its length beside its type. */
static gboolean has_more_parts(GMappedFile *file, const char *variable)
{
    size_t at = TAG_SIZE;
    for (int part = 0; part < FULL_PARTS; part++) {
        if (at + TAG_SIZE > START_SIZE)
            return FALSE;
        const size_t length =
            word_in(file, variable + at) >> 16 ? 0 : word_in(file, variable + at + 4);
        at += TAG_SIZE + (length + TAG_SIZE - 1) / TAG_SIZE * TAG_SIZE;
    }
    return at < word_in(file, variable + 4);
}

gboolean ipsa_mat5_verify(const char *path, size_t position, gboolean logical, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    if (!file)
        return refuse_damage(error);
    const size_t start = offset_of(file, position);
    const size_t end = offset_of(file, position + 1);
    if (end < start + TAG_SIZE || end > g_mapped_file_get_length(file))
        return refuse_damage(error);
    const char *data = g_mapped_file_get_contents(file) + start;
    char variable[START_SIZE] = {0};
    if (word_at(file, start) != TYPE_COMPRESSED)
        memcpy(variable, data, MIN(end - start, sizeof variable));
    else if (!unpack(data + TAG_SIZE, end - start - TAG_SIZE, variable, error))
        return FALSE;
    return !logical || !has_more_parts(file, variable) ||
           ipsa_fail(error, IPSA_ERROR_SYNTAX,
                     "the variable is damaged, or is a sparse logical matrix as Octave writes it; "
                     "save double() of it");
}
