/* Butterworth filters as cascades of second-order sections, by the bilinear transform. */
#pragma once

#include <complex.h>
#include <stddef.h>

enum { UR_MAX_SECTIONS = 8 };

typedef struct {
    double b0, b1, b2, a1, a2;
} UrSection;

typedef struct {
    size_t count;
    UrSection sections[UR_MAX_SECTIONS];
} UrButterworth;

/* Corners lie strictly between 0 and rate / 2. A band-pass has `order` poles on each skirt. */
UrButterworth ur_butterworth_lowpass(int order, double corner_hz, double rate);
UrButterworth ur_butterworth_highpass(int order, double corner_hz, double rate);
UrButterworth ur_butterworth_bandpass(int order, double low_hz, double high_hz, double rate);

/* In place, from rest. */
void ur_butterworth_apply(const UrButterworth *filter, float *samples, size_t length);
void ur_butterworth_apply_backward(const UrButterworth *filter, float *samples, size_t length);

double complex ur_butterworth_response(const UrButterworth *filter, double frequency_hz,
                                       double rate);
