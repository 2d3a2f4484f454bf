/* Huge pages, which the system hands out many times as fast as the same memory in small ones. */
#pragma once

#include <glib.h>

enum { IPSA_HUGE_PAGE = 2 << 20 };

/* Asks for them, where the system has them, for the part of a new block that they fit in. Returns
 * the block. */
gpointer ipsa_prefer_huge_pages(gpointer block, size_t bytes);

/* As g_new0, for a block that may be large and will be filled. `count` is evaluated twice. */
#define IPSA_NEW_LARGE(type, count)                                                                \
    ((type *)ipsa_prefer_huge_pages(g_new0(type, count), (count) * sizeof(type)))
