#include "directions/spectrum.h"

#include <math.h>

#include "core/buffer.h"
#include "core/fft.h"

/* In shares of the Nyquist frequency: the taper's middle, and its standard deviation. */
static const double TAPER_EDGE = 0.94, TAPER_BLUR = 0.02;
/* Against the largest magnitude. Deeper notches would ring for too long. */
static const float DEEPEST = 1e-4F;

void ur_spectrum_fill(float complex *spectrum, size_t size, float value)
{
    for (size_t k = 0; k < ur_fft_bins(size); k++)
        spectrum[k] = value;
}

void ur_spectrum_delay(float complex *spectrum, size_t size, double samples)
{
    enum { BLOCK = 32 };
    const double complex step = cexp(-2 * G_PI * I * samples / (double)size);
    float complex near[BLOCK];
    double complex stride = 1, far = 1;
    for (size_t j = 0; j < BLOCK; j++) {
        near[j] = (float complex)stride;
        stride *= step;
    }
    for (size_t start = 0; start < ur_fft_bins(size); start += BLOCK) {
        for (size_t j = 0; j < MIN(BLOCK, ur_fft_bins(size) - start); j++)
            spectrum[start + j] *= (float complex)far * near[j];
        far *= stride;
    }
}

void ur_spectrum_taper(float complex *spectrum, size_t size)
{
    const double nyquist = (double)size / 2;
    for (size_t k = (size_t)((TAPER_EDGE - 5 * TAPER_BLUR) * nyquist); k < ur_fft_bins(size); k++)
        spectrum[k] *=
            erfcf((float)(((double)k / nyquist - TAPER_EDGE) / (TAPER_BLUR * G_SQRT2))) / 2;
}

/* By folding the real cepstrum. */
void ur_spectrum_minimum_phase(float complex *spectrum, size_t size)
{
    const size_t bins = ur_fft_bins(size);
    float least = 1e-30F;
    for (size_t k = 0; k < bins; k++)
        least = fmaxf(least, DEEPEST * crealf(spectrum[k]));
    for (size_t k = 0; k < bins; k++)
        spectrum[k] = logf(fmaxf(least, crealf(spectrum[k])));
    ur_autobuffer float *cepstrum = ur_buffer_new(size, sizeof *cepstrum);
    ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, cepstrum);
    for (size_t n = 1; n < size / 2; n++) {
        cepstrum[n] *= 2;
        cepstrum[size - n] = 0;
    }
    ur_fft_forward(size, cepstrum, spectrum);
    for (size_t k = 0; k < bins; k++)
        spectrum[k] = cexpf(spectrum[k]);
}
