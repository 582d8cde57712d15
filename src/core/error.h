/* The errors that a user can cause. Cancellation is G_IO_ERROR_CANCELLED. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

#define UR_ERROR (ur_error_quark())

typedef enum {
    UR_ERROR_INVALID, /* a value or a file's content is wrong */
    UR_ERROR_LIMIT,   /* past one of core/limits.h */
    UR_ERROR_IO,      /* a file cannot be read or written */
    UR_ERROR_NO_RATE, /* a file holds no sample rate, and none was given */
} UrErrorCode;

GQuark ur_error_quark(void);

/* Sets `error` and returns false, so that a check can end in `return ur_fail(...)`. */
#define ur_fail(error, code, ...) (g_set_error(error, UR_ERROR, code, __VA_ARGS__), false)

/* Puts "PATH: " ahead of the message, as valid UTF-8. */
void ur_prefix_path(GError **error, const char *path);

/* Like ur_fail: the first for a function that returns a pointer, the second to name a file. */
#define ur_fail_null(error, code, ...) (g_set_error(error, UR_ERROR, code, __VA_ARGS__), NULL)
#define ur_fail_at(error, path, code, ...)                                                         \
    (g_set_error(error, UR_ERROR, code, __VA_ARGS__), ur_prefix_path(error, path), false)
