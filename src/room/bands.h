/* Walls that vary with frequency. The response is the sum over the octave bands of a response with
 * that band's absorption, times the band's share of each frequency. The shares sum to one. */
#pragma once

#include "room/image-sum.h"

/* 1 at the band's centre, and 0 from its neighbours' centres on. The lowest band reaches down
 * to 0 Hz and the highest has no upper end. */
double ur_band_share(int band, double frequency_hz);

/* The amplitude left after so many reflections at one wall, just as it is simulated. */
double ur_wall_reflection(const double absorption[UR_BAND_COUNT], int reflections,
                          double frequency_hz);

/* One run for each band, at the rate that it needs; a single run if the walls are flat. */
void ur_band_sum(const UrPair *pair, UrSpan span, float *samples);
