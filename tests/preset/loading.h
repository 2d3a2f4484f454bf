/* Loads data files, and checks what comes of it. */
#pragma once

#include "preset/scratch.h"

/* load(path, words…), where `words` are parted by | and may be NULL. */
IpsaMatrix *load_data(const char *path, const char *words, GError **error);

/* Checks that. `expected` is as for assert_matrix, with " ?" and part of the warning if there is to
 * be one; or, after a !, part of the refusal. */
void assert_loads(const char *path, const char *words, const char *expected);
