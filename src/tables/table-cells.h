/* Cutting the lines of a text table into cells, whatever separates them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The separator that gives the most numbers: ";", "|", a tab, ", ", "," or " " for any blanks. */
const char *ur_table_separator(char *const *lines);

/* Unquoted and trimmed, with no comment and no empty cells at the end. Free with g_strfreev. */
char **ur_table_cells(const char *line, const char *separator);

/* Empty if the row has no such column. */
const char *ur_table_cell(char *const *cells, int column);

/* The comment that ends `line`, with its mark; empty if there is none. */
const char *ur_table_comment(const char *line);

/* At most `count` cells, with a space between those that are not empty. */
char *ur_table_join(char *const *cells, size_t count);
