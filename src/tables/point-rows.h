/* Cutting a row into its label, coordinates and notes. `loose` are its cells between blanks. */
#pragma once

#include "tables/table-reader.h"

bool ur_read_free_row(UrTableReader *reader, char *const *cells, bool by_blanks, GError **error);

bool ur_read_row(UrTableReader *reader, char *const *cells, char *const *loose, GError **error);
