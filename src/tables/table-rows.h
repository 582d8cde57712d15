/* The rows of a position table. */
#pragma once

#include "tables/position-table.h"
#include "tables/table-header.h"

/* Adds them to `table`. On failure `line` gets the culprit, counted from 1. */
bool ur_table_read_rows(UrPositionTable *table, char *const *lines, const char *name, size_t *line,
                        GError **error);

/* Reads one coordinate. Its own unit counts before `unit`. */
bool ur_table_read_length(const char *cell, double unit, double *metres, GError **error);

/* Reads three; `unit` serves where neither a cell nor its heading has one. */
bool ur_table_read_position(char *const *cells, const UrCoordinateColumns *coordinates, double unit,
                            UrVector *position, GError **error);

/* Adds a point, unless it is there already. A negative `*number` becomes the next free one. */
bool ur_table_add_point(UrPositionTable *table, UrPointKind kind, int *number, const char *name,
                        UrVector position, GError **error);

/* A row under a header such as "file, channel, sx, sy, sz, mx, my, mz". */
bool ur_table_read_pair_row(UrPositionTable *table, const UrTableHeader *header, char *const *cells,
                            double unit, GError **error);

/* Empty if the row has no such column. */
const char *ur_table_cell(char *const *cells, int column);
