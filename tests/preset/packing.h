/* Makes the packed files that the tests and the fuzz targets read. */
#pragma once

#include <glib.h>

GBytes *gzip_bytes(GBytes *plain);

/* Compressing the smaller members of a ZIP file would slow fuzzing down. */
enum { LEAST_COMPRESSED = 4096 };

/* `names` end in NULL. */
GBytes *zip_bytes(const char *const *names, GBytes *const *members);

GBytes *npy_bytes(const char *descr, gboolean fortran, const char *shape, const void *data,
                  size_t size);

/* The XML within the root element of each part of a workbook. */
typedef struct {
    const char *book; /* its sheets have the ids "a" and "b" */
    const char *strings;
    const char *styles;
    const char *sheets[2]; /* within <sheetData> */
} WorkbookParts;

GBytes *workbook_bytes(const WorkbookParts *parts);
