/* The form of low order in which a measured pattern hears the late sound. */
#pragma once

#include "directions/measured.h"

/* Directions that each stand for the same share of the sphere. */
enum { UR_EVEN_DIRECTIONS = 512 };
UrVector ur_even_direction(size_t index);

/* Sets `late`, `late_lead`, `levels` and `diffuse` from all else. */
void ur_fit_late(UrMeasuredPattern *pattern);
