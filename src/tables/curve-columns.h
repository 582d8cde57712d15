/* Finding the frequency, the level and the phase in the lines of a curve file. */
#pragma once

#include "tables/table-header.h"

typedef enum { UR_CURVE_HZ, UR_CURVE_DB, UR_CURVE_PHASE, UR_CURVE_QUANTITIES } UrCurveQuantity;

typedef struct {
    const char *separator;
    size_t first_row; /* the index of its line; the number of lines if there is none */
    size_t count;     /* of that row's cells */
    size_t headings;  /* 0 with no header */
    int columns[UR_CURVE_QUANTITIES];  /* only the phase can be UR_NO_COLUMN */
    double units[UR_CURVE_QUANTITIES]; /* in Hz, dB and degrees */
} UrCurveColumns;

UrCurveColumns ur_curve_columns(char *const *lines);

/* Empty for a comment. Free with g_strfreev. */
char **ur_curve_cells(const char *line, const char *separator);

/* In Hz, dB or degrees. A unit in the cell counts before its heading's. */
bool ur_curve_value(const UrCurveColumns *columns, char *const *cells, UrCurveQuantity quantity,
                    double *value);
