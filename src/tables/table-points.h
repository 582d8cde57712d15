/* Deciding which point each row is. */
#pragma once

#include "tables/position-table.h"
#include "tables/table-row.h"

/* The rows' units must be settled. On failure `line` gets the culprit. */
bool ur_table_add_rows(UrPositionTable *table, const UrTableRows *rows, size_t *line,
                       GError **error);
