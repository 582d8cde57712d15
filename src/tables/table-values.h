/* Reading a position out of cells, and entering it in a table. */
#pragma once

#include "tables/position-table.h"
#include "tables/table-header.h"

#define UR_SAME_PLACE_M 1e-6

/* `unit` serves where neither a cell nor its heading has one. */
bool ur_table_read_position(char *const *cells, const UrCoordinateColumns *coordinates, double unit,
                            UrVector *position, GError **error);

/* Adds a point, unless it is there already. A negative `*number` becomes the next free one. */
bool ur_table_add_point(UrPositionTable *table, UrPointKind kind, int *number, const char *name,
                        UrVector position, GError **error);
