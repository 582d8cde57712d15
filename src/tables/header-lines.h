/* Lines that describe the columns. Each function returns whether the line was of its form. */
#pragma once

#include "tables/table-reader.h"

bool ur_take_header(UrTableReader *reader, char *const *cells);

/* Reads a header that is written as a comment. It counts only if it reorders the axes or has "#" as
 * the heading of the points' numbers, since a sentence may mention x, y and z too. */
bool ur_take_commented_header(UrTableReader *reader, const char *line);

/* Reads a row of the columns' units, which also applies to the rows above it. */
bool ur_take_units(UrTableReader *reader, char *const *cells);
