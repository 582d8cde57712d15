/* Which unit each of a table's numbers is in. */
#pragma once

#include "tables/table-row.h"

/* Sets every row's `unit`. Fails if one is ambiguous; `line` gets that line's number. */
bool ur_table_settle_units(UrTableRows *rows, size_t *line, GError **error);
