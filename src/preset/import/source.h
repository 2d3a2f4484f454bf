/* Private to src/preset: a data file, unpacked, with its format told and its reader at hand. */
#pragma once

#include "preset/import/readers.h"

typedef enum {
    IPSA_FORMAT_DELIMITED,
    IPSA_FORMAT_MARKET,
    IPSA_FORMAT_LIBSVM,
    IPSA_FORMAT_OCTAVE,
    IPSA_FORMAT_NPY,
    IPSA_FORMAT_NPZ,
    IPSA_FORMAT_WORKBOOK,
    IPSA_FORMAT_MAT4,
    IPSA_FORMAT_MAT,
    IPSA_FORMAT_PNG,
    IPSA_FORMAT_JPEG,
} IpsaDataFormat;

/* Starts as all zeros. Only what its format's reader takes is set. */
typedef struct {
    IpsaDataFormat format;
    GBytes *bytes;
    char *text;
    IpsaArchive *archive;
    char *path;
    gboolean temporary; /* the file at `path` is its own */
} IpsaSource;

/* The error names the file. */
gboolean ipsa_source_open(IpsaSource *source, const char *path, GError **error);

/* The same for what a file of that name holds; but the error does not name it. */
gboolean ipsa_source_init(IpsaSource *source, const char *name, GBytes *bytes, GError **error);

void ipsa_source_clear(IpsaSource *source);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IpsaSource, ipsa_source_clear)

/* The matrix that all the words of the request ask for. */
IpsaMatrix *ipsa_source_read(const IpsaSource *source, IpsaRequest *request, GError **error);

/* Adds nothing for a file that does not name what it holds. */
gboolean ipsa_source_list(const IpsaSource *source, IpsaCatalogue *catalogue, GError **error);

/* Puts the file's name before the message. */
void ipsa_blame_data_file(const char *path, GError **error);
