/* Harmonic distortion, from the responses that an exponential sweep sets ahead of the linear one
 * (Farina 2000). */
#pragma once

#include "acoustics/sweep-track.h"
#include "core/bands.h"
#include "core/signals.h"

/* For a tone in each octave, the amplitude of harmonics 2 to 5 together over the tone's own. NaN
 * where they do not stand out of the noise. `peak` is that of the linear response. */
void ur_measure_distortion(const UrSignals *quotient, gint64 peak, const UrSweepLaw *law,
                           double shares[UR_BAND_COUNT]);
