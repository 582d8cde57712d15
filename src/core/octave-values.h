#pragma once

#include "core/bands.h"

/* A value that is given for each octave, at any frequency. The interpolation is geometric, as such
 * values span decades. */
static inline double ur_between_octaves(const double values[UR_BAND_COUNT], double frequency_hz)
{
    const double place = CLAMP(log2(frequency_hz / ur_band_centre_hz(0)), 0, UR_BAND_COUNT - 1);
    const int below = MIN((int)place, UR_BAND_COUNT - 2);
    const double share = place - below;
    return pow(values[below], 1 - share) * pow(values[below + 1], share);
}
