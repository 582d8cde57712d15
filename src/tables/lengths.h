/* Lengths as people write them: 1.6, 160 cm, 5' 3" or 5 ft 3 1/2 in. */
#pragma once

#include "core/error.h"

#define UR_FOOT_M 0.3048
#define UR_INCH_M 0.0254

/* Metres in a unit such as "cm" or "feet", or 0 if it is none. */
double ur_length_unit(const char *word);

/* A number, perhaps with a unit after it; `unit` gets that in metres, or 0. */
bool ur_table_number(const char *cell, double *value, double *unit);
bool ur_table_is_number(const char *cell);
size_t ur_table_count_numbers(char *const *cells);

/* Bytes of the feet and inches that begin `text`, which may have blanks within them; or 0. */
size_t ur_feet_and_inches_span(const char *text);

/* Reads one coordinate. A unit in the cell overrides `unit`. */
bool ur_table_read_length(const char *cell, double unit, double *metres, GError **error);
