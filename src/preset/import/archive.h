/* Private to src/preset: unpacking gzip and ZIP, in memory and within IPSA_MAX_DATA_BYTES. */
#pragma once

#include <glib.h>

/* All the streams of a gzip file, one after another. */
GBytes *ipsa_gunzip(GBytes *packed, GError **error);

/* A ZIP file. The limit is on all that is unpacked from it together. */
typedef struct IpsaArchive IpsaArchive;

IpsaArchive *ipsa_archive_open(GBytes *packed, GError **error);
void ipsa_archive_free(IpsaArchive *archive);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(IpsaArchive, ipsa_archive_free)

size_t ipsa_archive_size(const IpsaArchive *archive);

/* In UTF-8. It lasts as long as the archive. */
const char *ipsa_archive_name(const IpsaArchive *archive, size_t position);

gboolean ipsa_archive_has(const IpsaArchive *archive, const char *name);

/* Is given a member block by block. */
typedef gboolean (*IpsaArchiveSink)(gpointer data, const char *block, size_t size, GError **error);

/* Unpacks a member into `sink`. Its checksum is known to be right only once this returns TRUE. */
gboolean ipsa_archive_stream(IpsaArchive *archive, const char *name, IpsaArchiveSink sink,
                             gpointer data, GError **error);

/* A whole member; and no more than its first `size` bytes, unchecked. */
GBytes *ipsa_archive_read(IpsaArchive *archive, const char *name, GError **error);
GBytes *ipsa_archive_peek(IpsaArchive *archive, const char *name, size_t size, GError **error);
