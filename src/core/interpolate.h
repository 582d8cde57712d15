/* Band-limited interpolation, flat to 0.9 of Nyquist. A signal is zero outside its length. */
#pragma once

#include <stddef.h>

/* result[n] = factor * samples(start + n). A whole `start` copies the samples exactly. */
void ur_read_from(const float *samples, size_t length, double start, double factor, float *result,
                  size_t count);

typedef struct {
    double position; /* in samples */
    double value;
} UrPeak;

/* The interpolated extremum of the lobe whose largest sample is at `index`. */
UrPeak ur_refine_peak(const float *samples, size_t length, size_t index);
