#include "preset/scratch.h"

#include <ftw.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"

void scratch_init(int *argc, char ***argv)
{
    setlocale(LC_ALL, "");
    g_test_init(argc, argv, NULL);
}

static char *current_folder;

static int remove_one(const char *path, const struct stat *status G_GNUC_UNUSED,
                      int type G_GNUC_UNUSED, struct FTW *place G_GNUC_UNUSED)
{
    return remove(path);
}

static void remove_folder(gpointer folder)
{
    g_assert_cmpint(nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS), ==, 0);
    g_clear_pointer(&current_folder, g_free);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do, but leaks in GLib 2.74. */
const char *scratch_folder(void)
{
    if (!current_folder) {
        current_folder = g_dir_make_tmp("ipsa-test-XXXXXX", NULL);
        g_test_queue_destroy(remove_folder, current_folder);
    }
    return current_folder;
}

const char *scratch_path(const char *name)
{
    char *path = g_build_filename(scratch_folder(), name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0755), ==, 0);
    g_test_queue_free(path);
    return path;
}

const char *scratch_write(const char *name, const char *data, gssize size)
{
    const char *path = scratch_path(name);
    g_assert_true(
        g_file_set_contents_full(path, data, size, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
    return path;
}

const char *scratch_write_bytes(const char *name, GBytes *bytes)
{
    return scratch_write(name, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

void assert_file_holds(const char *path, const char *text)
{
    g_autofree char *contents = NULL;
    g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    g_assert_cmpstr(contents, ==, text);
}

void assert_mentions(const GError *error, const char *words)
{
    if (!error || !strstr(error->message, words))
        g_error("expected “%s” in: %s", words, error ? error->message : "(no error)");
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
}

static char *describe(const IpsaMatrix *matrix)
{
    GString *text = g_string_new(NULL);
    for (size_t row = 0; row < matrix->rows; row++) {
        for (size_t col = 0; col < matrix->cols; col++) {
            g_string_append(text, col > 0 ? " " : row > 0 ? "; " : "");
            g_string_append(text, ipsa_number(ipsa_matrix_at(matrix, row, col), 15).text);
        }
    }
    return g_string_free(text, FALSE);
}

void assert_matrix(IpsaMatrix *matrix, GError **error, const char *expected)
{
    g_assert_no_error(*error);
    g_autofree char *text = describe(matrix);
    g_assert_cmpstr(text, ==, expected);
    ipsa_matrix_unref(matrix);
}

void assert_refused(IpsaMatrix *matrix, GError **error, const char *words)
{
    if (matrix)
        g_error("expected “%s”, but read %s", words, describe(matrix));
    assert_mentions(*error, words);
    g_clear_error(error);
}
