/* Splits a row into label, coordinates and notes. `loose` is the row split at white space. */
#pragma once

#include "tables/table-reader.h"

bool ur_read_free_row(UrTableReader *reader, char *const *cells, bool by_blanks, GError **error);

bool ur_read_row(UrTableReader *reader, char *const *cells, char *const *loose, GError **error);
