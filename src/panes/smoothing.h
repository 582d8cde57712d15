/* Power spectra smoothed over a twelfth of an octave, at points evenly spaced in log frequency. */
#pragma once

#include <complex.h>

#include "plot/series.h"

#define UR_LOWEST_SHOWN_HZ 10.0

/* |value|² for each bin, times `weight`, added to `power`. */
void ur_add_power(float *power, const float complex *values, size_t bins, double weight);

/* In dB. `power` has `bins` values, from 0 to half of `rate`. `reference` has as many, or is NULL;
 * with it, the series is the ratio of the two after smoothing. */
UrSeries *ur_series_smoothed(const float *power, const float *reference, size_t bins, int rate);
