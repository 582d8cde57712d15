/* Calibration compares signals an octave at a time, each as a complex signal at twice its centre
 * frequency. The bands are those of the walls' absorption; their shapes overlap, and the squares
 * of the shapes sum to one. */
#pragma once

#include <complex.h>

#include "scene/fit-settings.h"

/* How many bands, from the lowest, a sample rate can hold; and where the last of them fades. */
int ur_bands_count(int rate);
double ur_bands_top_hz(int rate);

static inline double ur_band_rate(int band)
{
    return 2 * ur_band_centre_hz(band);
}

double ur_band_shape(int band, double frequency_hz, int rate);

typedef struct {
    float complex *samples[UR_BAND_COUNT]; /* sample 0 is emission */
    size_t lengths[UR_BAND_COUNT];
} UrBands;

/* The first `seconds` of a response, played through `source` unless that is NULL. */
UrBands ur_bands_split(const float *samples, size_t length, int rate, double seconds,
                       const UrSourceFilter *source);
void ur_bands_clear(UrBands *bands);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrBands, ur_bands_clear)
