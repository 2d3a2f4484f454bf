/* Process-wide and thread-wide settings that the numerical code relies on. */
#pragma once

#include <glib.h>

/* Call before any thread starts: GSL reports errors instead of aborting, and OpenBLAS uses one
 * thread, so that results do not depend on the number of cores. */
void ipsa_runtime_init(void);

/* Call at the start of every other thread that computes. */
void ipsa_runtime_init_thread(void);

/* How many threads may compute at once within the limit on the address space (`ulimit -v`) that
 * ipsa_runtime_init() found: at least 1, and G_MAXUINT without a limit. */
guint ipsa_runtime_most_threads(void);

/* While this is on, the calling thread rounds subnormal results to zero: on many processors they
 * are a hundred times slower than other numbers. ARM does so too, to give the results of x86; other
 * processors keep them. Returns the mode to give to `_end`. */
unsigned ipsa_flush_subnormals_begin(void);
void ipsa_flush_subnormals_end(unsigned mode);
