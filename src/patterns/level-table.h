/* Tables of a pattern's levels: a heading "azimuth, elevation" and then frequencies in Hz, and a
 * row of dB for each direction. */
#pragma once

#include "core/error.h"
#include "directions/measured.h"

/* Errors give the line and the cause. */
UrMeasuredPattern *ur_level_table_parse(const char *text, int rate, GError **error);
