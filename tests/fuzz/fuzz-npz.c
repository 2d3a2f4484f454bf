/* The input is .npy files one after another, each followed by ~. They are packed here, as no change
 * to a ZIP file would get past its checksums. */
#include <string.h>

#include "fuzz/data.h"
#include "preset/packing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *names[] = {"data.npy", "format.npy", "shape.npy",   "indptr.npy", "indices.npy",
                           "row.npy",  "col.npy",    "offsets.npy", NULL};
    g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    for (const uint8_t *end; names[members->len] && size > 0 && (end = memchr(data, '~', size));) {
        g_ptr_array_add(members, g_bytes_new(data, (size_t)(end - data)));
        size -= (size_t)(end + 1 - data);
        data = end + 1;
    }
    names[members->len] = NULL;
    if (members->len > 0)
        check_file("a.npz", zip_bytes(names, (GBytes **)members->pdata));
    return 0;
}
