/* Finding the coordinates in rows that have no header to go by. */
#pragma once

#include "core/error.h"

/* Conventions of the whole table, which a single row may not reveal. */
typedef struct {
    bool by_commas; /* bare commas separate the cells */
    bool has_decimal_point;
    bool has_small_unit; /* cm, mm or inches are mentioned */
    bool has_angles;     /* some row clearly ends in an azimuth */
} UrTableStyle;

/* Whether "1,40" could be one number as well as two. */
static inline bool ur_may_split_decimals(const UrTableStyle *style)
{
    return style->by_commas && !style->has_decimal_point && !style->has_small_unit;
}

/* Indices of cells. The label ends at `first`, and the notes begin at `end`, after any angles. */
typedef struct {
    size_t first; /* of the three coordinates */
    size_t end;
} UrFreeRow;

/* Whether an angle clearly follows the row's coordinates. */
bool ur_row_shows_angle(char *const *cells, const UrTableStyle *style);

bool ur_free_row(char *const *cells, const UrTableStyle *style, UrFreeRow *row, GError **error);

/* Whether `cells` hold three numbers in a row. */
bool ur_has_coordinates(char *const *cells);

/* Sets the error for a row with too many numbers, and returns false. */
bool ur_fail_on_surplus(const UrTableStyle *style, GError **error);
