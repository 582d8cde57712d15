/* Rows that are written out and have no columns. Each function returns the row as the cells label,
 * x, y, z and notes, or NULL if the line is not of its form. Free with g_strfreev. */
#pragma once

enum { UR_WRITTEN_LABEL, UR_WRITTEN_X, UR_WRITTEN_NOTES = 4, UR_WRITTEN_CELLS };

/* "Room: 4 × 5 × 3 m". */
char **ur_row_of_factors(const char *line);

/* "mic 1: x=4.0 y=5.1 z=1.4". A coordinate that is missing is empty. */
char **ur_row_of_keys(const char *line);
