/* Lists and ranges of values, as they are typed on a command line. */
#pragma once

#include "scene/parameter.h"

enum { UR_MAX_LISTED_VALUES = 10000 };

/* Splits a list at ";", or failing that at ", ", at spaces or at commas. If `parameter` holds
 * numbers, an item FROM:TO:COUNT or FROM:TO:COUNT:log is a range that includes both ends. Returns
 * at least one value, each as a scene file would have it; only ranges are checked. */
GStrv ur_values_parse(const char *text, const UrParameter *parameter, GError **error);

/* The same for coordinates: an array of double, in `unit`. */
GArray *ur_coordinates_parse(const char *text, const char *unit, GError **error);
