#pragma once

#include <stddef.h>

/* Sorts `values`, none of which is NaN. NaN if there are none. */
double ur_median(double *values, size_t count);
