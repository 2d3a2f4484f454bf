#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

enum { BLOCK_SIZE = 1 << 16, MOST_LINKS = 40, NEW_FILE_MODE = 0666 };

static const char *cause(int code)
{
    switch (code) {
    case ENOSPC:
        return "the disk is full";
    case EDQUOT:
        return "the disk is full (quota exceeded)";
    case EROFS:
        return "the disk is read-only";
    case EISDIR:
        return "it is a folder";
    case ENOENT:
        return "there is no such file or folder";
    case EACCES:
        return "permission denied";
    default:
        return g_strerror(code);
    }
}

static gboolean fail(GError **error, const char *verb, const char *path, const char *why)
{
    g_autofree char *name = g_filename_display_name(path);
    return ipsa_fail(error, IPSA_ERROR_FILE, "cannot %s %s: %s", verb, name, why);
}

/* Returns errno, or EFBIG past `limit`. */
static int read_all(int descriptor, size_t limit, GString *contents)
{
    struct stat status;
    const size_t expected =
        fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    if (expected > limit)
        return EFBIG;
    g_string_set_size(contents, expected);
    ipsa_prefer_huge_pages(contents->str, contents->allocated_len);
    g_string_truncate(contents, 0);
    char block[BLOCK_SIZE];
    for (ssize_t count; (count = read(descriptor, block, sizeof block)) != 0;) {
        if (count < 0 && errno != EINTR)
            return errno;
        g_string_append_len(contents, block, MAX(count, 0));
        if (contents->len > limit)
            return EFBIG;
    }
    return 0;
}

GBytes *ipsa_file_read(const char *path, size_t limit, GError **error)
{
    g_autoptr(GString) contents = g_string_new(NULL);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    const int code = descriptor < 0 ? errno : read_all(descriptor, limit, contents);
    if (descriptor >= 0)
        close(descriptor);
    if (code == 0)
        return g_string_free_to_bytes(g_steal_pointer(&contents));
    g_autofree char *name = g_filename_display_name(path);
    if (code == EFBIG)
        g_set_error(error, IPSA_ERROR, IPSA_ERROR_LIMIT, "%s is past the limit of %zu MiB", name,
                    limit >> 20);
    else
        fail(error, "read", path, cause(code));
    return NULL;
}

IpsaFileStamp ipsa_file_stamp(const void *data, size_t size)
{
    IpsaFileStamp stamp = {.size = size};
    size_t digest_size = sizeof stamp.digest;
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, data, (gssize)size);
    g_checksum_get_digest(checksum, stamp.digest, &digest_size);
    return stamp;
}

gboolean ipsa_file_changed(const char *path, const IpsaFileStamp *stamp)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    g_autoptr(GBytes) bytes = ipsa_file_read(path, stamp->size, NULL);
    if (!bytes)
        return TRUE;
    const IpsaFileStamp now =
        ipsa_file_stamp(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return memcmp(now.digest, stamp->digest, sizeof now.digest) != 0;
}

struct IpsaOutput {
    char *path;      /* as given, for messages */
    char *target;    /* with links followed; NULL when writing directly */
    char *temporary; /* the new file's name, once it has one */
    FILE *stream;
    int failure; /* errno */
};

/* The number of the open descriptor that `path` names, or -1. */
static int descriptor_named(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    guint64 number = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        if (g_str_has_prefix(path, folders[i]) &&
            g_ascii_string_to_unsigned(path + strlen(folders[i]), 10, 0, G_MAXINT, &number, NULL))
            return (int)number;
    }
    return -1;
}

/* Unlike realpath(), also follows a link to a file that is not there yet. */
static char *follow_links(const char *path)
{
    char *current = g_strdup(path);
    for (int i = 0; i < MOST_LINKS && descriptor_named(current) < 0; i++) {
        g_autofree char *link = g_file_read_link(current, NULL);
        if (!link)
            break;
        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return current;
}

static char *temporary_name(const char *target)
{
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *unique = g_uuid_string_random();
    /* After a fork, two processes draw the same random names. */
    return g_strdup_printf("%s/.ipsa-%d-%.8s.tmp", folder, (int)getpid(), unique);
}

static int open_temporary(IpsaOutput *output, mode_t mode)
{
#ifdef HAVE_O_TMPFILE
    /* A file with no name leaves nothing behind if the process is killed. */
    g_autofree char *folder = g_path_get_dirname(output->target);
    if (g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR)) {
        const int nameless = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
        if (nameless >= 0)
            return nameless;
    }
#endif
    g_autofree char *name = temporary_name(output->target);
    const int named = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    if (named >= 0)
        output->temporary = g_steal_pointer(&name);
    return named;
}

/* A descriptor, or -1 and the reason. */
static int open_descriptor(IpsaOutput *output, const char **why)
{
    g_autofree char *target = follow_links(output->path);
    struct stat old;
    const gboolean exists = stat(target, &old) == 0;
    int descriptor = -1;
    if (descriptor_named(target) >= 0) {
        fflush(stdout);
        descriptor = fcntl(descriptor_named(target), F_DUPFD_CLOEXEC, 0);
    } else if (exists ? !S_ISREG(old.st_mode) : errno != ENOENT || !*target) {
        descriptor = open(target, O_WRONLY | O_CLOEXEC);
    } else if (exists && access(target, W_OK) != 0) {
        *why = errno == EACCES ? "the file is read-only (permission denied)" : NULL;
    } else {
        output->target = g_steal_pointer(&target);
        descriptor = open_temporary(output, exists ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
        if (descriptor < 0 && errno == EACCES)
            *why = "its folder is read-only (permission denied)";
        /* Only root may keep another's ownership, and some disks have no permissions at all. */
        if (descriptor >= 0 && exists) {
            const gboolean kept G_GNUC_UNUSED = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                                                fchown(descriptor, (uid_t)-1, old.st_gid) == 0;
            fchmod(descriptor, old.st_mode & ALLPERMS);
        }
    }
    return descriptor;
}

IpsaOutput *ipsa_output_open(const char *path, GError **error)
{
    g_autoptr(IpsaOutput) output = g_new0(IpsaOutput, 1);
    output->path = g_strdup(path);
    const char *why = NULL;
    const int descriptor = open_descriptor(output, &why);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (output->stream)
        return g_steal_pointer(&output);
    fail(error, "write", path, why ? why : cause(errno));
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

gboolean ipsa_output_write(IpsaOutput *output, const void *data, size_t size, GError **error)
{
    if (!output->failure && size > 0 && fwrite(data, 1, size, output->stream) != size)
        output->failure = errno;
    return !output->failure || fail(error, "write", output->path, cause(output->failure));
}

static gboolean name_temporary(IpsaOutput *output)
{
    if (output->temporary)
        return TRUE;
    g_autofree char *self = g_strdup_printf("/proc/self/fd/%d", fileno(output->stream));
    g_autofree char *name = temporary_name(output->target);
    if (linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
        return FALSE;
    output->temporary = g_steal_pointer(&name);
    return TRUE;
}

/* Makes the rename itself outlast a power cut, where the file system can. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

static gboolean put_in_place(IpsaOutput *output)
{
    if ((fsync(fileno(output->stream)) != 0 && errno != EINVAL) || !name_temporary(output) ||
        rename(output->temporary, output->target) != 0)
        return FALSE;
    g_clear_pointer(&output->temporary, g_free);
    sync_folder(output->target);
    return TRUE;
}

gboolean ipsa_output_commit(IpsaOutput *output, GError **error)
{
    if (!output->failure &&
        (fflush(output->stream) != 0 || (output->target && !put_in_place(output))))
        output->failure = errno;
    return !output->failure || fail(error, "write", output->path, cause(output->failure));
}

void ipsa_output_free(IpsaOutput *output)
{
    if (!output)
        return;
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    g_free(output->temporary);
    g_free(output->target);
    g_free(output->path);
    g_free(output);
}

gboolean ipsa_file_replace(const char *path, const void *data, size_t size, GError **error)
{
    g_autoptr(IpsaOutput) output = ipsa_output_open(path, error);
    return output && ipsa_output_write(output, data, size, error) &&
           ipsa_output_commit(output, error);
}
