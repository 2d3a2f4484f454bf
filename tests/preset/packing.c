#include "preset/packing.h"

#include <gio/gio.h>
#include <string.h>
#include <zip.h>

GBytes *gzip_bytes(GBytes *plain)
{
    g_autoptr(GZlibCompressor) zlib = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, 1);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(zlib));
    g_assert_true(g_output_stream_write_all(stream, g_bytes_get_data(plain, NULL),
                                            g_bytes_get_size(plain), NULL, NULL, NULL));
    g_assert_true(g_output_stream_close(stream, NULL, NULL));
    return g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));
}

GBytes *zip_bytes(const char *const *names, GBytes *const *members)
{
    zip_source_t *file = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(file, ZIP_TRUNCATE, NULL);
    zip_source_keep(file);
    for (size_t i = 0; names[i]; i++) {
        zip_source_t *member = zip_source_buffer(zip, g_bytes_get_data(members[i], NULL),
                                                 g_bytes_get_size(members[i]), 0);
        g_assert_cmpint(zip_file_add(zip, names[i], member, 0), >=, 0);
        if (g_bytes_get_size(members[i]) < LEAST_COMPRESSED)
            zip_set_file_compression(zip, i, ZIP_CM_STORE, 0);
    }
    g_assert_cmpint(zip_close(zip), ==, 0);
    zip_stat_t status;
    zip_source_stat(file, &status);
    char *data = g_malloc(status.size);
    zip_source_open(file);
    g_assert_cmpint(zip_source_read(file, data, status.size), ==, status.size);
    zip_source_close(file);
    zip_source_free(file);
    return g_bytes_new_take(data, status.size);
}

GBytes *npy_bytes(const char *descr, gboolean fortran, const char *shape, const void *data,
                  size_t size)
{
    GString *file = g_string_new_len("\x93NUMPY\1\0\0\0", 10);
    g_string_append_printf(file, "{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", descr,
                           fortran ? "True" : "False", shape);
    file->str[8] = (char)(file->len - 10);
    return g_string_free_to_bytes(g_string_append_len(file, data, (gssize)size));
}

static GBytes *element(const char *name, const char *contents)
{
    char *text = g_strdup_printf("<%s>%s</%s>", name, contents ? contents : "", name);
    return g_bytes_new_take(text, strlen(text));
}

#define RELATIONSHIP(id, type, target)                                                             \
    "<Relationship Id='" id "' Type='relationships/" type "' Target='" target "'/>"

GBytes *workbook_bytes(const WorkbookParts *parts)
{
    static const char *const names[] = {
        "_rels/.rels",   "xl/_rels/book.xml.rels", "xl/book.xml",     "xl/strings.xml",
        "xl/styles.xml", "xl/sheets/a.xml",        "xl/sheets/b.xml", NULL};
    GBytes *members[] = {
        element("Relationships", RELATIONSHIP("w", "officeDocument", "xl/book.xml")),
        element("Relationships", RELATIONSHIP("a", "worksheet", "sheets/a.xml")
                                     RELATIONSHIP("b", "worksheet", "/xl/sheets/b.xml")
                                         RELATIONSHIP("c", "sharedStrings", "strings.xml")
                                             RELATIONSHIP("d", "styles", "../xl/styles.xml")),
        element("workbook", parts->book ? parts->book : "<sheet name='A' r:id='a'/>"),
        element("sst", parts->strings),
        element("styleSheet", parts->styles),
        element("x:sheetData", parts->sheets[0]),
        element("sheetData", parts->sheets[1]),
    };
    GBytes *zip = zip_bytes(names, members);
    for (size_t i = 0; i < G_N_ELEMENTS(members); i++)
        g_bytes_unref(members[i]);
    return zip;
}
