/* Deciding which point each row is. */
#pragma once

#include "tables/position-table.h"
#include "tables/table-row.h"

/* Call after ur_table_settle_units. On failure `line` gets the faulty line's number. */
bool ur_table_add_rows(UrPositionTable *table, const UrTableRows *rows, size_t *line,
                       GError **error);
