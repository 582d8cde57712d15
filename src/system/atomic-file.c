#include "system/atomic-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct UrAtomicFile {
    char *path;      /* as the user gave it */
    char *target;    /* with links followed, so that a link stays a link */
    char *temporary; /* NULL while the new content has no name */
    int descriptor;
    bool in_place; /* a device or a pipe, which must not be replaced */
};

bool ur_fail_to_write(const char *path, const char *cause, GError **error)
{
    return ur_fail_at(error, path, UR_ERROR_IO, _("cannot be written: %s"), cause);
}

static char *temporary_name(const UrAtomicFile *file)
{
    g_autofree char *folder = g_path_get_dirname(file->target);
    g_autofree char *unique = g_uuid_string_random();
    return g_strdup_printf("%s/.unroom-%s", folder, unique);
}

/* A file without a name leaves nothing behind when the program is killed. */
static void open_temporary(UrAtomicFile *file)
{
#ifdef O_TMPFILE
    g_autofree char *folder = g_path_get_dirname(file->target);
    if (g_file_test("/proc/self/fd", G_FILE_TEST_IS_DIR))
        file->descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
    if (file->descriptor < 0) {
        file->temporary = temporary_name(file);
        file->descriptor = open(file->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    }
}

static bool open_file(UrAtomicFile *file, GError **error)
{
    struct stat old;
    const bool exists = stat(file->target, &old) == 0;
    if (exists && access(file->target, W_OK) != 0)
        return ur_fail_to_write(file->path, g_strerror(errno), error);
    file->in_place = exists && !S_ISREG(old.st_mode);
    if (file->in_place)
        file->descriptor = open(file->target, O_WRONLY | O_CLOEXEC);
    else
        open_temporary(file);
    if (file->descriptor < 0)
        return ur_fail_to_write(file->path, g_strerror(errno), error);
    /* Some file systems have no modes; the content matters more. */
    if (exists && !file->in_place)
        (void)fchmod(file->descriptor, old.st_mode & 0777);
    return true;
}

UrAtomicFile *ur_atomic_file_new(const char *path, GError **error)
{
    g_autoptr(UrAtomicFile) file = g_new0(UrAtomicFile, 1);
    char *resolved = realpath(path, NULL);
    file->path = g_strdup(path);
    file->target = g_strdup(resolved ? resolved : path);
    file->descriptor = -1;
    free(resolved);
    return open_file(file, error) ? g_steal_pointer(&file) : NULL;
}

int ur_atomic_file_descriptor(const UrAtomicFile *file)
{
    return file->descriptor;
}

bool ur_atomic_file_write(UrAtomicFile *file, const void *bytes, size_t size, GError **error)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(file->descriptor, (const char *)bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            return ur_fail_to_write(file->path, g_strerror(errno), error);
        done += (size_t)MAX(count, 0);
    }
    return true;
}

bool ur_atomic_file_commit(UrAtomicFile *file, GError **error)
{
    if (file->in_place)
        return true;
    if (fsync(file->descriptor) != 0 && errno != EINVAL)
        return ur_fail_to_write(file->path, g_strerror(errno), error);
    if (!file->temporary) {
        g_autofree char *nameless = g_strdup_printf("/proc/self/fd/%d", file->descriptor);
        file->temporary = temporary_name(file);
        if (linkat(AT_FDCWD, nameless, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) != 0)
            return ur_fail_to_write(file->path, g_strerror(errno), error);
    }
    if (g_rename(file->temporary, file->target) != 0)
        return ur_fail_to_write(file->path, g_strerror(errno), error);
    g_clear_pointer(&file->temporary, g_free);
    return true;
}

void ur_atomic_file_free(UrAtomicFile *file)
{
    if (!file)
        return;
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->temporary)
        g_unlink(file->temporary);
    g_free(file->path);
    g_free(file->target);
    g_free(file->temporary);
    g_free(file);
}

bool ur_write_file(const char *path, const void *bytes, size_t size, GError **error)
{
    g_autoptr(UrAtomicFile) file = ur_atomic_file_new(path, error);
    return file && ur_atomic_file_write(file, bytes, size, error) &&
           ur_atomic_file_commit(file, error);
}

static GMappedFile *map_regular_file(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
}

char *ur_file_checksum(const char *path)
{
    g_autoptr(GMappedFile) file = map_regular_file(path);
    g_autoptr(GBytes) bytes = file ? g_mapped_file_get_bytes(file) : NULL;
    return bytes ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes) : NULL;
}

bool ur_file_holds(const char *path, const void *bytes, size_t size)
{
    g_autoptr(GMappedFile) file = map_regular_file(path);
    return file && g_mapped_file_get_length(file) == size &&
           (size == 0 || memcmp(g_mapped_file_get_contents(file), bytes, size) == 0);
}

bool ur_back_up_file(const char *path, char **backup, GError **error)
{
    *backup = NULL;
    struct stat old;
    if (stat(path, &old) != 0 || !S_ISREG(old.st_mode))
        return true;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GMappedFile) content = g_mapped_file_new(path, FALSE, &cause);
    if (!content)
        return ur_fail_at(error, path, UR_ERROR_IO, _("cannot be backed up: %s"), cause->message);
    const char *bytes = g_mapped_file_get_contents(content);
    const size_t size = g_mapped_file_get_length(content);
    for (unsigned number = 1;; number++) {
        /* The suffix comes last, since PipeWire loads every *.conf in a folder. */
        g_autofree char *name = g_strdup_printf("%s.%u.bak", path, number);
        /* Claiming the name keeps two programs from choosing the same one. */
        const int claim = open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC,
                               (old.st_mode & 0777) | S_IRUSR | S_IWUSR);
        if (claim < 0 && errno != EEXIST)
            return ur_fail_to_write(name, g_strerror(errno), error);
        if (claim < 0 && !ur_file_holds(name, bytes, size))
            continue;
        if (claim >= 0) {
            close(claim);
            if (!ur_write_file(name, bytes, size, error)) {
                g_unlink(name);
                return false;
            }
        }
        *backup = g_steal_pointer(&name);
        return true;
    }
}

bool ur_check_not_input(const char *output, const char *input, GError **error)
{
    struct stat written, read;
    if (stat(output, &written) != 0 || stat(input, &read) != 0 || !S_ISREG(written.st_mode) ||
        written.st_dev != read.st_dev || written.st_ino != read.st_ino)
        return true;
    return ur_fail_at(error, output, UR_ERROR_INVALID,
                      _("this file is an input, and would be overwritten; choose another name"));
}
