/* Private to the reader of .mat files: the checks of version 5 that matio leaves out. Without
 * them it reads a damaged file as one with fewer variables, or with other numbers. */
#pragma once

#include <glib.h>

/* Whether the file ends where its last variable does. */
gboolean ipsa_mat5_is_whole(const char *path);

/* Whether the variable at `position`, if it is compressed, matches its checksum and unpacks to a
 * size within the limit; and, if it is marked as full and `logical`, has one run of numbers. Octave
 * marks a sparse logical matrix so, and its row indices would be taken for its entries. */
gboolean ipsa_mat5_verify(const char *path, size_t position, gboolean logical, GError **error);
