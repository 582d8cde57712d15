#include "sweeps/excess-phase.h"

#include <math.h>

#include "acoustics/band-envelope.h"
#include "acoustics/excerpt.h"
#include "core/buffer.h"
#include "core/fft.h"

/* Of the top frequency, to each side of the peak: so short that most reflections stay out. */
#define WINDOW_CYCLES 20.0
#define KNOWN_ABOVE_TOP 1.08

/* By folding the real cepstrum. The magnitude is taken as level from the bin `known` on. */
static float complex *minimum_phase_log(const UrSpectra *spectrum, size_t known)
{
    const size_t size = spectrum->size;
    float complex *logs = ur_buffer_new(spectrum->bins, sizeof *logs);
    for (size_t k = 0; k < spectrum->bins; k++)
        logs[k] = logf(cabsf(spectrum->values[MIN(k, known)]) + 1e-20F);
    ur_autobuffer float *cepstrum = ur_buffer_new(size, sizeof *cepstrum);
    ur_fft_inverse_scaled(size, logs, 1 / (float)size, cepstrum);
    for (size_t n = 1; n < size / 2; n++) {
        cepstrum[n] *= 2;
        cepstrum[size - n] = 0;
    }
    ur_fft_forward(size, cepstrum, logs);
    return logs;
}

double *ur_excess_phase(const UrSignals *response, gint64 arrival, double top_hz, size_t *count,
                        double *step_hz)
{
    const size_t side = (size_t)(WINDOW_CYCLES * response->rate / top_hz);
    g_autoptr(UrSignals) direct = ur_excerpt(response, arrival - (gint64)side, 2 * side);
    ur_fade_ends(direct->samples, 2 * side, side / 2, side);
    g_autoptr(UrSpectra) spectrum =
        ur_spectrum_new(direct->samples, 2 * side, 16 * side, response->rate);
    *step_hz = (double)response->rate / (double)spectrum->size;
    *count = MIN((size_t)(top_hz / *step_hz) + 1, spectrum->bins);
    ur_autobuffer float complex *minimum =
        minimum_phase_log(spectrum, (size_t)(KNOWN_ABOVE_TOP * (double)*count));

    double *cycles = g_new(double, *count);
    for (size_t k = 0; k < *count; k++) {
        const double wrapped = (cargf(spectrum->values[k]) - cimagf(minimum[k])) / (2 * G_PI);
        cycles[k] = k == 0 ? wrapped : wrapped + round(cycles[k - 1] - wrapped);
    }
    return cycles;
}
