/* Which unit each of a table's numbers is in. */
#pragma once

#include "tables/table-row.h"

/* Gives every row its `unit`. Fails where the table could mean two; `line` gets the culprit. */
bool ur_table_settle_units(UrTableRows *rows, size_t *line, GError **error);
