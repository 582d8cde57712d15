/* What must be known of a response, or taken out of it, before its decay is measured. */
#pragma once

#include <stdbool.h>

#include "core/bands.h"

/* The constant on which the response rides; 0 unless most of it lies still at one value. */
double ur_find_offset(const float *samples, size_t length);

/* The first sample within 20 dB of the peak that also stands clear of the noise ahead of it. A
 * sound that dies away well before the peak, as a sweep's harmonic does, is passed over. */
size_t ur_find_arrival(const float *samples, size_t length, int rate);

/* Whether each of the first `count` octaves holds sound of its own, and not only what its filter
 * lets in from the others. One that was not swept does not. */
void ur_find_filled_octaves(const float *samples, size_t length, int rate, size_t count,
                            bool is_filled[UR_BAND_COUNT]);
