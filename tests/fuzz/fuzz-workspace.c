/* Octave's text format and version 4 of .mat; and, as they lie on the disk, gzip and ZIP files. */
#include "fuzz/data.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_file("a.mat", g_bytes_new(data, size));
    return 0;
}
