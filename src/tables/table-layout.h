/* Turning tables that are transposed, or stand side by side, into one point a line. */
#pragma once

#include <glib.h>

typedef struct {
    size_t number; /* of the file's line that it comes from */
    char *text;
    char **cells;
} UrTableLine;

/* Of UrTableLine. */
GArray *ur_table_lines(char *const *lines, const char *separator);
