/* Small operations on spectra. */
#pragma once

#include <complex.h>
#include <stddef.h>

static inline float ur_norm(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* The real part of conj(a) b. */
static inline float ur_dot(float complex a, float complex b)
{
    return crealf(a) * crealf(b) + cimagf(a) * cimagf(b);
}

/* The sum of ur_dot over two arrays. */
double ur_bins_dot(const float complex *a, const float complex *b, size_t count);

/* The greatest ur_norm. */
float ur_bins_peak(const float complex *values, size_t count);

/* Adds `values`, delayed and scaled, to `sum`. The delay is in periods of the first bin above
 * 0 Hz, and element 0 of both arrays is bin `first`. */
void ur_bins_add_delayed(const float complex *values, double delay, double gain, ptrdiff_t first,
                         size_t count, float complex *sum);

/* Adds gain × a × b to `sum`, which overlaps neither; or the same with the conjugate of `a`. */
void ur_bins_add_product(const float complex *a, const float complex *b, float gain, size_t count,
                         float complex *restrict sum);
void ur_bins_add_conjugate_product(const float complex *a, const float complex *b, float gain,
                                   size_t count, float complex *restrict sum);

/* Of the sizes that core/fft.h offers, those with no factor of 3 take half the time a point. This
 * is the least of them that holds `minimum`, for transforms that are repeated many times. */
size_t ur_bins_quick_size(size_t minimum);

/* The spectrum of `length` complex samples padded to `size`, which `work` holds too. */
void ur_bins_transform(const float complex *samples, size_t length, size_t size,
                       float complex *work, float complex *spectrum);
