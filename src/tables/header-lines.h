/* Lines that describe the columns. Each function returns whether the line was of its form. */
#pragma once

#include "tables/table-reader.h"

bool ur_take_header(UrTableReader *reader, char *const *cells);

/* A header may be a comment, or have "#" over its numbers. Only one that orders the axes in its own
 * way or has such a column is taken, since a sentence may mention x, y and z too. */
bool ur_take_commented_header(UrTableReader *reader, const char *line);

/* A row may hold the columns' units. Below other rows it holds for those too. */
bool ur_take_units(UrTableReader *reader, char *const *cells);
