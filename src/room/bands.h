/* Walls that vary with frequency. The response is the sum over the octave bands of a response with
 * that band's absorption, filtered by the band's crossovers. */
#pragma once

#include "room/image-sum.h"

/* The amplitude left after so many reflections at one wall, just as it is simulated. */
double ur_wall_reflection(const double absorption[UR_BAND_COUNT], int reflections,
                          double frequency_hz);

bool ur_walls_alike(const UrRoom *room, int a, int b);

/* One run for each band, at the rate that it needs; a single run if walls and patterns are flat. */
void ur_band_sum(const UrPair *pair, UrSpan span, float *samples);
