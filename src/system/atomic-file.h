/* Writes that leave either the old file or the new one, whole, whatever happens on the way. */
#pragma once

#include "core/error.h"

typedef struct UrAtomicFile UrAtomicFile;

/* Fails if the folder is missing or read-only, or if `path` is read-only or a folder. */
UrAtomicFile *ur_atomic_file_new(const char *path, GError **error);
/* Seekable, and stays owned by `file`. */
int ur_atomic_file_descriptor(const UrAtomicFile *file);
bool ur_atomic_file_write(UrAtomicFile *file, const void *bytes, size_t size, GError **error);
/* Puts the new content in place. */
bool ur_atomic_file_commit(UrAtomicFile *file, GError **error);
/* Discards what was not committed. */
void ur_atomic_file_free(UrAtomicFile *file);

/* All of the above at once. */
bool ur_write_file(const char *path, const void *bytes, size_t size, GError **error);

/* Like ur_fail, with "PATH: cannot be written: CAUSE". */
bool ur_fail_to_write(const char *path, const char *cause, GError **error);

/* Whether `path` is a regular file with exactly this content. */
bool ur_file_holds(const char *path, const void *bytes, size_t size);

/* The SHA-256 of a regular file, in hexadecimal; NULL if it cannot be read. */
char *ur_file_checksum(const char *path);

/* Copies the regular file at `path` to PATH.1.bak, or the next number that is free, and gives that
 * name; an earlier backup with the same content serves again. Gives NULL if no such file is there.
 */
bool ur_back_up_file(const char *path, char **backup, GError **error);

/* Fails if `output` is the same file as `input`, under any name. */
bool ur_check_not_input(const char *output, const char *input, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAtomicFile, ur_atomic_file_free)
