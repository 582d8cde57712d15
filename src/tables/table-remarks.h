/* Telling titles and remarks from rows that are faulty. */
#pragma once

#include "tables/table-header.h"

/* Whether words, cut at blanks, make a sentence: "Mic 2 is 30 cm from the wall". */
bool ur_is_sentence(char *const *words);

/* Whether the line defines the origin, as "Origin: x=0, y=0, z=0" does. */
bool ur_explains_origin(const char *line);

/* `has_rows` says whether any came before the line. */
bool ur_is_remark(char *const *cells, const char *separator, const UrTableHeader *header,
                  bool has_rows);
