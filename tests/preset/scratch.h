/* What the tests of files share: a scratch folder, and checks of matrices and messages. */
#pragma once

#include "base/matrix.h"

/* Starts GLib's test framework, in the user's locale. */
void scratch_init(int *argc, char ***argv);

/* Fresh for each test, and removed after it. */
const char *scratch_folder(void);

/* The path of `name` in the scratch folder, whose own folders are made. It lasts for the test. */
const char *scratch_path(const char *name);

/* Writes the file and returns its path. A `size` of -1 is the length of the string. */
const char *scratch_write(const char *name, const char *data, gssize size);
const char *scratch_write_bytes(const char *name, GBytes *bytes);

void assert_file_holds(const char *path, const char *text);
void assert_mentions(const GError *error, const char *words);

/* `expected` is as "1 2; 3 4", each number to 15 digits. Takes over the matrix and the error. */
void assert_matrix(IpsaMatrix *matrix, GError **error, const char *expected);
void assert_refused(IpsaMatrix *matrix, GError **error, const char *words);
