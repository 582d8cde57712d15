/* Rows that each hold a loudspeaker and a microphone, and perhaps their recording. */
#pragma once

#include "tables/position-table.h"
#include "tables/table-header.h"

/* A row under a header such as "file, channel, sx, sy, sz, mx, my, mz". */
bool ur_table_read_pair_row(UrPositionTable *table, const UrTableHeader *header, char *const *cells,
                            double unit, GError **error);
