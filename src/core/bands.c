#include "core/bands.h"

#include "core/fft.h"

enum { OCTAVE_FILTER_ORDER = 4 };

/* A crossover is a step at the octave's upper edge, blurred by a Gaussian. Both are in multiples
 * of the band's centre. Its filter is cut off after so many standard deviations in time. */
static const double CROSSOVER = G_SQRT2, BLUR = 0.1, FILTER_DEVIATIONS = 4.2;

/* Subbands fade out between these fractions of the rate: simulated pulses are flat up to 0.4. */
static const double FADE_START = 0.35, FADE_END = 0.41;
static const double RINGING_S = 0.1;

double ur_band_hz(UrBandScale scale, double position)
{
    return scale.first_hz * exp2(position / scale.per_octave);
}

double ur_band_position(UrBandScale scale, double frequency_hz)
{
    return scale.per_octave * log2(frequency_hz / scale.first_hz);
}

size_t ur_band_bin(UrBandScale scale, double position, double bin_hz, size_t bins)
{
    return MIN((size_t)ceil(ur_band_hz(scale, position) / bin_hz), bins);
}

UrButterworth ur_octave_filter(int band, int rate)
{
    const double low = ur_band_centre_hz(band) / G_SQRT2;
    return ur_butterworth_bandpass(OCTAVE_FILTER_ORDER, low, 2 * low, rate);
}

static double lowpass_gain(int band, double frequency_hz)
{
    if (band < 0 || band >= UR_BAND_COUNT - 1)
        return band >= 0;
    return erfc((frequency_hz / ur_band_centre_hz(band) - CROSSOVER) / (BLUR * G_SQRT2)) / 2;
}

double ur_crossover_gain(int band, double frequency_hz)
{
    return lowpass_gain(band, frequency_hz) - lowpass_gain(band - 1, frequency_hz);
}

float *ur_crossover_taps(int band, double rate, size_t *reach)
{
    const double centre = 2 * G_PI * ur_band_centre_hz(band) / rate; /* radians a sample */
    *reach = (size_t)(FILTER_DEVIATIONS / (BLUR * centre));
    float *taps = g_new(float, 2 * *reach + 1), *middle = taps + *reach;
    double sum = 0;
    for (size_t n = 1; n <= *reach; n++) {
        const double phase = centre * (double)n;
        middle[n] =
            (float)(sin(CROSSOVER * phase) / (G_PI * (double)n) * exp(-pow(BLUR * phase, 2) / 2));
        *(middle - n) = middle[n];
        sum += 2 * middle[n];
    }
    *middle = (float)(CROSSOVER * centre / G_PI);
    /* A dense response has a large DC offset, so the gain at 0 Hz must be exactly one. */
    for (size_t n = 0; n <= 2 * *reach; n++)
        taps[n] *= (float)(1 / (sum + CROSSOVER * centre / G_PI));
    return taps;
}

int ur_subband_count(int rate)
{
    int count = 1;
    while (count < UR_BAND_COUNT && ur_subband_rate(count) <= rate)
        count++;
    return count;
}

double ur_subband_top_hz(int rate)
{
    return fmin(0.39 * rate, 1.8 * ur_band_centre_hz(ur_subband_count(rate) - 1));
}

double ur_subband_gain(int band, double frequency_hz, int rate)
{
    const double ratio = frequency_hz / ur_band_centre_hz(band);
    const double fade = (frequency_hz / rate - FADE_START) / (FADE_END - FADE_START);
    if (ratio <= 0.5 || ratio >= 2 || fade >= 1)
        return 0;
    return cos(G_PI_2 * log2(ratio)) * (fade > 0 ? 0.5 + 0.5 * cos(G_PI * fade) : 1);
}

UrSubbands ur_subbands_split(const float *samples, size_t length, int rate, double seconds,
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

    UrSubbands bands = {0};
    for (int band = 0; band < ur_subband_count(rate); band++) {
        const size_t count = period * (size_t)ur_subband_rate(band);
        ur_autobuffer float complex *cut = ur_buffer_new0(count, sizeof *cut);
        for (size_t k = count / 4; k < MIN(count, bins); k++)
            cut[k] = spectrum[k] * (float)(ur_subband_gain(band, (double)k / (double)period, rate) /
                                           (double)count);
        bands.samples[band] = ur_buffer_new(count, sizeof *cut);
        bands.lengths[band] = (size_t)(seconds * ur_subband_rate(band));
        ur_fft_complex(count, 1, cut, bands.samples[band]);
    }
    return bands;
}

void ur_subbands_clear(UrSubbands *subbands)
{
    for (int band = 0; band < UR_BAND_COUNT; band++)
        g_clear_pointer(&subbands->samples[band], ur_buffer_free);
}

UrFilterBank ur_filter_bank(size_t size, int rate, double octaves, double min_step_hz)
{
    UrFilterBank bank = {.count = 1, .bin_hz = rate / (double)size};
    const size_t last = ur_fft_bins(size) - 1;
    const double min_step = fmax(2, min_step_hz / bank.bin_hz);
    double bin = 0;
    while (bank.count < UR_MAX_BANK_BANDS - 1) {
        const double step = fmax(min_step, bin * (exp2(octaves) - 1));
        bin += step;
        if (bin + step / 2 >= (double)last)
            break;
        bank.bins[bank.count++] = (size_t)bin;
    }
    bank.bins[bank.count++] = last;
    return bank;
}

void ur_filter_bank_average(const UrFilterBank *bank, const float *by_bin, double *by_band)
{
    double sum = 0, weight = 0;
    for (size_t band = 0; band + 1 < bank->count; band++) {
        const float *values = by_bin + bank->bins[band];
        const int width = (int)(bank->bins[band + 1] - bank->bins[band]);
        double whole = 0, moment = 0;
        for (int k = 0; k < width; k++) {
            whole += values[k];
            moment += values[k] * (float)k;
        }
        const double rising = moment / width;
        by_band[band] = (sum + whole - rising) / (weight + (width + 1) / 2.0);
        sum = rising;
        weight = (width - 1) / 2.0;
    }
    const size_t top = bank->count - 1;
    by_band[top] = (sum + by_bin[bank->bins[top]]) / (weight + 1);
}

void ur_filter_bank_interpolate(const UrFilterBank *bank, const double *by_band, float *by_bin)
{
    for (size_t band = 0; band + 1 < bank->count; band++) {
        float *values = by_bin + bank->bins[band];
        const int width = (int)(bank->bins[band + 1] - bank->bins[band]);
        const float start = (float)by_band[band];
        const float slope = (float)((by_band[band + 1] - by_band[band]) / width);
        for (int k = 0; k < width; k++)
            values[k] = start + slope * (float)k;
    }
    by_bin[bank->bins[bank->count - 1]] = (float)by_band[bank->count - 1];
}
