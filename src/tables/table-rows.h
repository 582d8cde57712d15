/* Sorting a table's lines into headers, remarks and rows. */
#pragma once

#include "tables/table-row.h"

/* `name` is the file's. On failure `line` gets the faulty line's number, from 1. */
UrTableRows *ur_table_read_rows(char *const *lines, const char *name, size_t *line, GError **error);
