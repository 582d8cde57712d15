#include "calibrate/bands.h"

#include "core/buffer.h"
#include "core/fft.h"
#include "study/source-filter.h"

/* As shares of the rate. Simulated pulses are flat up to 0.4. */
#define FADE_START 0.35
#define FADE_END 0.41
#define RINGING_S 0.1

int ur_bands_count(int rate)
{
    int count = 1;
    while (count < UR_BAND_COUNT && ur_band_rate(count) <= rate)
        count++;
    return count;
}

double ur_bands_top_hz(int rate)
{
    return fmin(0.39 * rate, 1.8 * ur_band_centre_hz(ur_bands_count(rate) - 1));
}

double ur_band_shape(int band, double frequency_hz, int rate)
{
    const double ratio = frequency_hz / ur_band_centre_hz(band);
    const double fade = (frequency_hz / rate - FADE_START) / (FADE_END - FADE_START);
    if (ratio <= 0.5 || ratio >= 2 || fade >= 1)
        return 0;
    return cos(G_PI_2 * log2(ratio)) * (fade > 0 ? 0.5 + 0.5 * cos(G_PI * fade) : 1);
}

UrBands ur_bands_split(const float *samples, size_t length, int rate, double seconds,
                       const UrSourceFilter *source)
{
    /* Whole seconds hold a whole number of samples at every rate, and that number must be even. */
    size_t period = (size_t)ceil(seconds + 2 * RINGING_S);
    period += period * (size_t)rate % 2;
    const size_t size = period * (size_t)rate, bins = ur_fft_bins(size);
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    ur_fft_forward_padded(size, samples, MIN(length, (size_t)((seconds + RINGING_S) * rate)),
                          spectrum);
    for (size_t k = 0; source && k < bins; k++)
        spectrum[k] *= (float complex)ur_source_response(source, (double)k / (double)period);

    UrBands bands = {0};
    for (int band = 0; band < ur_bands_count(rate); band++) {
        const size_t count = period * (size_t)ur_band_rate(band);
        ur_autobuffer float complex *cut = ur_buffer_new0(count, sizeof *cut);
        for (size_t k = count / 4; k < MIN(count, bins); k++)
            cut[k] = spectrum[k] *
                     (float)(ur_band_shape(band, (double)k / (double)period, rate) / (double)count);
        bands.samples[band] = ur_buffer_new(count, sizeof *cut);
        bands.lengths[band] = (size_t)(seconds * ur_band_rate(band));
        ur_fft_complex(count, 1, cut, bands.samples[band]);
    }
    return bands;
}

void ur_bands_clear(UrBands *bands)
{
    for (int band = 0; band < UR_BAND_COUNT; band++)
        g_clear_pointer(&bands->samples[band], ur_buffer_free);
}
