/* Signals between their samples, flat to 0.9 of Nyquist. Outside their length they are silent. */
#pragma once

#include <stddef.h>

/* result[n] = factor * samples(start + n). A whole `start` copies the samples exactly. */
void ur_read_from(const float *samples, size_t length, double start, double factor, float *result,
                  size_t count);

typedef struct {
    double position; /* in samples */
    double value;
} UrPeak;

/* The true top (or bottom) of the lobe that has its largest sample at `index`. */
UrPeak ur_refine_peak(const float *samples, size_t length, size_t index);
