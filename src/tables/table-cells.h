/* Cutting the lines of a text table into cells, whatever separates them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The separator that gives the most numbers: ";", "|", a tab, ", ", "," or " " for any blanks. */
const char *ur_table_separator(char *const *lines);

/* Unquoted and trimmed, with no comment and no empty cells at the end. Free with g_strfreev. */
char **ur_table_cells(const char *line, const char *separator);

/* The three factors that end a line such as "size 4 × 5 × 3 m", each with its unit; or NULL. */
char **ur_table_factors(const char *line);

/* Metres in a unit such as "cm" or "feet", or 0 if it is none. */
double ur_length_unit(const char *word);

/* A number, perhaps with a unit after it; `unit` gets that in metres, or 0. */
bool ur_table_number(const char *cell, double *value, double *unit);
