/* Saving loses nothing, whatever happens to the disk or the process. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "preset/file.h"
#include "preset/import.h"
#include "preset/limit.h"
#include "preset/loading.h"

enum { NOBODY = 65534 };

static void assert_alone(const char *path)
{
    g_autofree char *name = g_path_get_dirname(path);
    g_autoptr(GDir) folder = g_dir_open(name, 0, NULL);
    g_assert_nonnull(g_dir_read_name(folder));
    g_assert_null(g_dir_read_name(folder));
}

static void assert_unwritable(const char *path, const char *text, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_false(ipsa_file_replace(path, text, strlen(text), &error));
    assert_mentions(error, words);
    assert_mentions(error, path);
}

static void test_disk_full(void)
{
    if (g_file_test("/dev/full", G_FILE_TEST_EXISTS))
        assert_unwritable("/dev/full", "text", "the disk is full");

    /* A cap on the size of files fails a write half way, as a full disk does. */
    const char *path = scratch_write("a.ipsa", "old", -1);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    for (gsize size = 2000; size <= 200000; size *= 100) {
        g_autofree char *text = g_strnfill(size, 'x');
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
        const gboolean written = ipsa_file_replace(path, text, size, NULL);
        setrlimit(RLIMIT_FSIZE, &before);
        g_assert_false(written);
        assert_file_holds(path, "old");
        assert_alone(path);
    }
}

/* Root may write anywhere, so the writing is done as another user. */
static void test_read_only(void)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "a.ipsa", NULL);
    g_assert_true(ipsa_file_replace(path, "old", 3, NULL));
    const pid_t child = fork();
    if (child == 0) {
        if (geteuid() == 0 &&
            (chown(folder, NOBODY, NOBODY) || chown(path, NOBODY, NOBODY) || setuid(NOBODY)))
            _exit(77);
        chmod(folder, 0555);
        assert_unwritable(path, "new", "its folder is read-only");
        chmod(folder, 0755);
        chmod(path, 0444);
        assert_unwritable(path, "new", "the file is read-only");
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    assert_file_holds(path, "old");
    g_assert_cmpint(g_unlink(path) + g_rmdir(folder), ==, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 77)
        g_test_skip("there is no user but root");
    else
        g_assert_cmpint(status, ==, 0);
}

static void test_bad_places(void)
{
    g_autofree char *folder = g_path_get_dirname(scratch_path("a"));
    g_autofree char *nowhere = g_build_filename(folder, "missing", "a.csv", NULL);
    assert_unwritable(folder, "text", "it is a folder");
    assert_unwritable(nowhere, "text", "no such file or folder");
    assert_unwritable("", "text", "no such file or folder");
}

static void test_killed_while_saving(void)
{
    const char *path = scratch_write("a.ipsa", "old", -1);
    g_autofree char *text = g_strnfill(1 << 20, 'x');
    const pid_t child = fork();
    if (child == 0) {
        ipsa_output_write(ipsa_output_open(path, NULL), text, strlen(text), NULL);
        raise(SIGKILL);
    }
    int status = 0;
    waitpid(child, &status, 0);
    g_assert_cmpint(WTERMSIG(status), ==, SIGKILL);
    assert_file_holds(path, "old");
    g_assert_true(ipsa_file_replace(path, "new", 3, NULL));
    assert_file_holds(path, "new");
}

static void test_abandoned(void)
{
    const char *path = scratch_write("a.csv", "old", -1);
    IpsaOutput *output = ipsa_output_open(path, NULL);
    g_assert_true(ipsa_output_write(output, "new", 3, NULL));
    ipsa_output_free(output);
    assert_file_holds(path, "old");
    assert_alone(path);
}

static void test_links_and_permissions(void)
{
    const char *path = scratch_path("real/a.ipsa");
    const char *link = scratch_path("link.ipsa");
    g_assert_cmpint(symlink("real/a.ipsa", link), ==, 0);
    g_assert_true(ipsa_file_replace(link, "old", 3, NULL));
    chmod(path, 0640);
    g_assert_true(ipsa_file_replace(link, "new", 3, NULL));
    GStatBuf status;
    g_stat(path, &status);
    g_assert_cmpint(status.st_mode & 0777, ==, 0640);
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    assert_file_holds(path, "new");
}

/* As `ipsa run --csv /dev/stdout >> log`. */
static void test_open_descriptor(void)
{
    const char *path = scratch_write("log", "old ", -1);
    const int descriptor = open(path, O_WRONLY | O_APPEND);
    g_autofree char *name = g_strdup_printf("/dev/fd/%d", descriptor);
    g_assert_true(ipsa_file_replace(name, "new", 3, NULL));
    close(descriptor);
    assert_file_holds(path, "old new");
}

static void test_changed_on_disk(void)
{
    const char *path = scratch_write("a.ipsa", "[run a]\n", -1);
    IpsaFileStamp stamp;
    g_autoptr(IpsaDocument) document = ipsa_preset_read(path, &stamp, NULL);
    scratch_write("a.ipsa", "[run a]\n", -1);
    g_assert_false(ipsa_file_changed(path, &stamp));
    scratch_write("a.ipsa", "[run b]\n", -1);
    g_assert_true(ipsa_file_changed(path, &stamp));
    scratch_write("a.ipsa", "[run a]\n\n", -1);
    g_assert_true(ipsa_file_changed(path, &stamp));
    ipsa_document_add(document, IPSA_SECTION_VIEW, NULL);
    g_assert_true(ipsa_preset_write(document, path, &stamp, NULL));
    g_assert_false(ipsa_file_changed(path, &stamp));
    g_unlink(path);
    g_assert_false(ipsa_file_changed(path, &stamp));
}

static void test_save_as(void)
{
    scratch_write("old/data/it's \"A\".csv", "1 2\n", -1);
    const char *path =
        scratch_write("old/a.ipsa",
                      "[upper]\ntitle = load(\"x\")\n"
                      "A = 2*load( 'data\\it''s \"A\".csv' ) % load(\"x\")\n"
                      "B = load(\"/b.mat\", \"M\") + load(\"../new/b.mat\", \"M\")\n",
                      -1);
    g_autoptr(IpsaDocument) document = ipsa_preset_read(path, NULL, NULL);
    g_assert_true(ipsa_preset_write(document, scratch_path("new/a.ipsa"), NULL, NULL));
    assert_file_holds(scratch_path("new/a.ipsa"),
                      "[upper]\ntitle = load(\"x\")\n"
                      "A = 2*load( \"../old/data/it's \"\"A\"\".csv\" ) % load(\"x\")\n"
                      "B = load(\"/b.mat\", \"M\") + load(\"b.mat\", \"M\")\n");

    ipsa_preset_relocate(document, scratch_path("new/a.ipsa"));
    GError *error = NULL;
    assert_matrix(ipsa_import_load(ipsa_document_folder(document), "../old/data/it's \"A\".csv",
                                   NULL, NULL, &error),
                  &error, "1 2");
    g_autofree char *near = ipsa_import_formula(
        ipsa_document_folder(document), scratch_path("new/x/b.mat"), (const char *[]){"M", NULL});
    g_autofree char *far = ipsa_import_formula(NULL, "/b.csv", NULL);
    g_assert_cmpstr(near, ==, "load(\"x/b.mat\", \"M\")");
    g_assert_cmpstr(far, ==, "load(\"/b.csv\")");
}

static void test_files_past_the_limit(void)
{
    const char *path = scratch_write("huge", "1", -1);
    GError *error = NULL;
    g_assert_cmpint(truncate(path, IPSA_MAX_DATA_BYTES + 1L), ==, 0);
    assert_refused(load_data(path, NULL, &error), &error, "limit of 1024 MiB");
    g_assert_null(ipsa_preset_read(path, NULL, &error));
    assert_refused(NULL, &error, "limit of 64 MiB");
}

static void test_data_that_is_no_file(void)
{
    GError *error = NULL;
    assert_refused(load_data(scratch_path("gone.csv"), NULL, &error), &error,
                   "gone.csv: there is no such file");
    g_assert_cmpint(mkfifo(scratch_path("pipe"), 0600), ==, 0);
    assert_refused(load_data(scratch_path("pipe"), NULL, &error), &error, "a pipe");
    assert_refused(load_data(scratch_folder(), NULL, &error), &error, "a folder");
}

int main(int argc, char **argv)
{
    scratch_init(&argc, &argv);
    g_test_add_func("/faults/disk-full", test_disk_full);
    g_test_add_func("/faults/read-only", test_read_only);
    g_test_add_func("/faults/bad-places", test_bad_places);
    g_test_add_func("/faults/killed-while-saving", test_killed_while_saving);
    g_test_add_func("/faults/abandoned", test_abandoned);
    g_test_add_func("/faults/links-and-permissions", test_links_and_permissions);
    g_test_add_func("/faults/open-descriptor", test_open_descriptor);
    g_test_add_func("/faults/changed-on-disk", test_changed_on_disk);
    g_test_add_func("/faults/save-as", test_save_as);
    g_test_add_func("/faults/files-past-the-limit", test_files_past_the_limit);
    g_test_add_func("/faults/data-that-is-no-file", test_data_that_is_no_file);
    return g_test_run();
}
