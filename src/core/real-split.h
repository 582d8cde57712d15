/* A real transform is a complex one of half the size, and then this pass. Under FFTW_ESTIMATE that
 * runs faster than FFTW's own real transforms, and plans in a hundredth of the time. */
#pragma once

#include <complex.h>
#include <stddef.h>

/* The factors for an even `size`. Free with ur_buffer_free. */
float *ur_split_factors_new(size_t size);

/* In place, from the size / 2 bins of the packed transform to the size / 2 + 1 of the real one. */
void ur_split_forward(size_t size, const float *factors, float complex *spectrum);
/* The way back, times `scale`. */
void ur_split_inverse(size_t size, const float *factors, float scale, float complex *spectrum);
