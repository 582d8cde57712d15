/* A complex transform in double precision, from two real ones, until core/fft.h has its own. */
#pragma once

#include "core/buffer.h"
#include "core/fft.h"

#define ur_fft_complex_double ur_room_fft_complex

static inline void ur_room_fft_complex(size_t size, int sign, const double complex *input,
                                       double complex *output)
{
    ur_autobuffer double *part = ur_buffer_new(size, sizeof *part);
    ur_autobuffer double complex *bins = ur_buffer_new(ur_fft_bins(size), sizeof *bins);
    for (int imaginary = 0; imaginary < 2; imaginary++) {
        for (size_t n = 0; n < size; n++)
            part[n] = imaginary ? cimag(input[n]) : creal(input[n]);
        ur_fft_forward_double(size, part, bins);
        for (size_t k = 0; k < size; k++) {
            double complex bin = k <= size / 2 ? bins[k] : conj(bins[size - k]);
            bin = sign < 0 ? bin : conj(bin);
            output[k] = imaginary ? output[k] + I * bin : bin;
        }
    }
}
