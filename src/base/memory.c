#include "base/memory.h"

#include <sys/mman.h>
#include <unistd.h>

/* The advice covers every page of the block. Less would cut its mapping in pieces, which realloc
 * cannot move. */
gpointer ipsa_prefer_huge_pages(gpointer block, G_GNUC_UNUSED size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes >= IPSA_HUGE_PAGE) {
        const size_t before = (guintptr)block % (size_t)getpagesize();
        madvise((char *)block - before, before + bytes, MADV_HUGEPAGE);
    }
#endif
    return block;
}
