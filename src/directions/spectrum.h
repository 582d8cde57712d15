/* Steps on the spectrum of a short real filter. `size` is the transform's. */
#pragma once

#include <complex.h>
#include <stddef.h>

void ur_spectrum_fill(float complex *spectrum, size_t size, float value);
void ur_spectrum_delay(float complex *spectrum, size_t size, double samples);

/* Fades out from 0.88 of the Nyquist frequency on, so that a fractional delay rings briefly. */
void ur_spectrum_taper(float complex *spectrum, size_t size);

/* Gives the magnitudes in `spectrum` their minimum phase. */
void ur_spectrum_minimum_phase(float complex *spectrum, size_t size);
