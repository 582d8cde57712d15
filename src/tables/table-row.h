/* A table's rows, cut up but not yet understood: a unit may be stated below them, and what a label
 * means may depend on the others. */
#pragma once

#include "tables/table-header.h"
#include "tables/unit-notes.h"

typedef struct {
    size_t line;
    char **cells;
    /* For a point or the room only `plain` counts, and points into `cells`. */
    UrTableHeader header;
    bool has_header;
    char **label;
    char *notes;
    double unit; /* m; 0 while nothing has stated it */
    /* What a row without a label is, by the last heading or else the file's name. */
    bool has_kind;
    bool is_kind_firm; /* not from a mere title, so a label "left" or "Pos 1" cannot override it */
    UrPointKind kind;
} UrTableRow;

typedef struct {
    GArray *rows;       /* of UrTableRow */
    GArray *unit_notes; /* of UrUnitNote */
} UrTableRows;

UrTableRows *ur_table_rows_new(void);
void ur_table_rows_free(UrTableRows *rows);

static inline UrTableRow *ur_table_row(const UrTableRows *rows, size_t index)
{
    return &g_array_index(rows->rows, UrTableRow, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrTableRows, ur_table_rows_free)
