/* Lists of numbers as people type them. */
#pragma once

#include "core/error.h"
#include "core/numbers.h"

/* Reads "1.5 2", "1,5 2", "(1.5, 2)", "1,5; 2", "4 × 5 × 3 m", "60 ms" and the like. `unit`, which
 * may be NULL, is the one to convert to. `expected` is how many there should be, or 0; it only
 * settles whether the commas of "4,5,3" part numbers, so the caller still checks the count. */
bool ur_number_list_parse(const char *text, const char *unit, size_t expected, UrNumbers *numbers,
                          GError **error);
