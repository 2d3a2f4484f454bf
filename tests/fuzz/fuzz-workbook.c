/* The input is the parts of a workbook, parted by ~. It is packed here, as no change to a ZIP file
 * would get past its checksums. */
#include "fuzz/data.h"
#include "preset/packing.h"

enum { PARTS = 5 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    g_auto(GStrv) parts = g_strsplit(text, "~", PARTS);
    if (g_strv_length(parts) == PARTS)
        check_file("a.xlsx", workbook_bytes(&(WorkbookParts){
                                 parts[0], parts[1], parts[2], {parts[3], parts[4]}}));
    return 0;
}
