#include "inverse/expected-response.h"

#include <math.h>
#include <string.h>

#include "core/buffer.h"
#include "core/fft.h"
#include "core/octave-values.h"
#include "core/parallel.h"

#define BAND_OCTAVES 0.5
#define MIN_BAND_STEP_HZ 20.0
#define NEGLIGIBLE 1e-4

/* One band's triangle of bins, shifted down to 0 Hz, where a short transform holds it. */
typedef struct {
    size_t low, centre, high; /* bins */
    size_t first, size;       /* of the transform */
    /* By sample of that transform: the share of the amplitude that is kept, and that of the power
     * which becomes unpredictable. */
    float *kept, *lost;
} Band;

typedef struct {
    const UrSignals *responses;
    const UrUncertainty *uncertainty;
    const UrProgress *progress;
    UrExpectedResponse *expected;
    Band bands[UR_MAX_BANK_BANDS];
    size_t widest;
    float complex *highpass; /* by bin */
} Job;

void ur_delay_spectrum(size_t size, double delay, double amplitude, float complex *spectrum)
{
    enum { BLOCK = 256 };
    const size_t bins = ur_fft_bins(size);
    const double step = -2 * G_PI * delay / (double)size;
    float complex turn[BLOCK];
    for (size_t k = 0; k < BLOCK; k++)
        turn[k] = (float complex)cexp(I * step * (double)k);
    for (size_t start = 0; start < bins; start += BLOCK) {
        const float complex first = (float complex)(amplitude * cexp(I * step * (double)start));
        for (size_t k = 0; k < MIN(BLOCK, bins - start); k++)
            spectrum[start + k] = first * turn[k];
    }
}

UrUncertainty ur_uncertainty(const UrDesign *design, const UrLearned *learned, const UrSetup *setup)
{
    UrUncertainty uncertainty = {design->position_error / setup->room.speed, design->speed_error,
                                 setup->sampling.highpass};
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double time = learned->trust_time[band], db = learned->unexplained_db[band];
        uncertainty.fading[band] = isnan(time) ? 0 : 1 / time;
        uncertainty.unexplained[band] = isnan(db) ? 0 : pow(10, db / 10);
    }
    return uncertainty;
}

double ur_coherence(const UrUncertainty *uncertainty, double frequency_hz, double time)
{
    const double omega = 2 * G_PI * frequency_hz, drift = uncertainty->speed_error * time;
    return exp(-0.5 * omega * omega * (uncertainty->jitter * uncertainty->jitter + drift * drift));
}

/* The lowest band is centred on 0 Hz, where no error matters, so use its middle instead. */
static double band_hz(const UrFilterBank *bank, size_t b)
{
    return b > 0 ? ur_filter_bank_hz(bank, b) : ur_filter_bank_hz(bank, 1) / 2;
}

static void plan_band(size_t b, void *data)
{
    Job *job = data;
    const UrFilterBank *bank = &job->expected->bank;
    Band *band = &job->bands[b];
    band->low = bank->bins[b > 0 ? b - 1 : 0];
    band->centre = bank->bins[b];
    band->high = bank->bins[MIN(b + 1, bank->count - 1)];
    /* Fading a band in time widens it a little. */
    const size_t width = band->high - band->low + 1;
    band->size = ur_fft_good_size(width + width / 4 + 16);
    band->first = band->low - MIN(band->low, (band->size - width) / 2);
    band->kept = ur_buffer_new0(band->size, sizeof *band->kept);
    band->lost = ur_buffer_new0(band->size, sizeof *band->lost);

    /* The last quarter is negative time, where only the band's own ringing lies. */
    const double step = 1 / (bank->bin_hz * (double)band->size);
    const double frequency = band_hz(bank, b);
    const double fade = exp(-step * ur_between_octaves(job->uncertainty->fading, frequency));
    const size_t ahead = band->size / 4;
    double coherence = 1, left = 1;
    for (size_t n = 0; n < band->size - ahead && left > NEGLIGIBLE; n++, left *= fade) {
        coherence = coherence > NEGLIGIBLE
                        ? ur_coherence(job->uncertainty, frequency, (double)n * step)
                        : 0;
        band->kept[n] = (float)(left * coherence);
        band->lost[n] = (float)(left * left * (1 - coherence * coherence));
    }
    for (size_t n = band->size - ahead; n < band->size; n++) {
        band->kept[n] = band->kept[0];
        band->lost[n] = band->lost[0];
    }
}

/* Cuts the band out of `spectrum`. Returns the sum of its squared weights. */
static double cut_band(const Band *band, const float complex *spectrum, float complex *cut)
{
    memset(cut, 0, band->size * sizeof *cut);
    const float rise = 1 / (float)MAX(1, band->centre - band->low);
    const float fall = 1 / (float)MAX(1, band->high - band->centre);
    for (size_t k = band->low; k < band->centre; k++)
        cut[k - band->first] = spectrum[k] * (rise * (float)(int)(k - band->low));
    for (size_t k = band->centre; k <= band->high; k++)
        cut[k - band->first] = spectrum[k] * (1 - fall * (float)(int)(k - band->centre));
    return fmax(1, (double)(band->high - band->low) / 3);
}

/* Adds the coherent share of the band's echoes to `mean`, and returns the mean power of the rest.
 */
static double weigh_band(const Band *band, const float complex *echoes, size_t bins,
                         float complex *mean, float complex *cut, float complex *envelope)
{
    const double weight = cut_band(band, echoes, cut);
    double rest = 0;
    ur_fft_complex(band->size, 1, cut, envelope);
    const float scale = 1 / (float)band->size;
    for (size_t n = 0; n < band->size; n++) {
        rest += ur_bin_power(envelope[n]) * band->lost[n];
        envelope[n] *= band->kept[n] * scale;
    }
    if (band->kept[0] > NEGLIGIBLE) {
        ur_fft_complex(band->size, -1, envelope, cut);
        for (size_t k = 0; k < MIN(band->size, bins - band->first); k++)
            mean[band->first + k] += cut[k];
    }
    return rest * scale / weight;
}

/* The first term of a pair's variance: the sound that calibration found the model to lack. */
static void weigh_unexplained(const Job *job, size_t pair, const float complex *spectrum,
                              float *power)
{
    const UrExpectedResponse *expected = job->expected;
    for (size_t k = 0; k < expected->mean->bins; k++)
        power[k] = ur_bin_power(spectrum[k]);
    ur_filter_bank_average(&expected->bank, power, expected->variance[pair]);
    for (size_t b = 0; b < expected->bank.count; b++)
        expected->variance[pair][b] *= ur_between_octaves(job->uncertainty->unexplained,
                                                          ur_filter_bank_hz(&expected->bank, b));
}

/* Moves the direct sound from `spectrum` into the pair's mean and variance. */
static void weigh_direct(const Job *job, size_t pair, float complex *spectrum, float *coherence)
{
    UrExpectedResponse *expected = job->expected;
    const UrDirectSound *direct = &expected->direct[pair];
    double by_band[UR_MAX_BANK_BANDS];
    for (size_t b = 0; b < expected->bank.count; b++) {
        by_band[b] = ur_coherence(job->uncertainty, band_hz(&expected->bank, b),
                                  direct->delay / job->responses->rate);
        const double lost = direct->is_reference ? 0 : 1 - by_band[b] * by_band[b];
        expected->variance[pair][b] += lost * direct->amplitude * direct->amplitude;
    }
    ur_filter_bank_interpolate(&expected->bank, by_band, coherence);

    float complex *mean = ur_spectra_channel(expected->mean, pair);
    ur_delay_spectrum(expected->mean->size, direct->delay, direct->amplitude, mean);
    for (size_t k = 0; k < expected->mean->bins; k++) {
        const float complex highpass = job->highpass[k];
        spectrum[k] -= mean[k] * highpass;
        /* A reference keeps its level however uncertain its time is, but loses the phase of the
         * high-pass, which only the model has. */
        const float kept = direct->is_reference ? sqrtf(ur_bin_power(highpass)) : 0;
        mean[k] *= coherence[k] * highpass + (1 - coherence[k]) * kept;
    }
}

static void weigh_pair(size_t pair, void *data)
{
    const Job *job = data;
    if (ur_progress_cancelled(job->progress))
        return;
    UrExpectedResponse *expected = job->expected;
    const size_t bins = expected->mean->bins;
    ur_autobuffer float complex *echoes = ur_buffer_new(bins, sizeof *echoes);
    ur_autobuffer float complex *cut = ur_buffer_new(job->widest, sizeof *cut);
    ur_autobuffer float complex *envelope = ur_buffer_new(job->widest, sizeof *envelope);
    ur_autobuffer float *by_bin = ur_buffer_new(bins, sizeof *by_bin);
    ur_fft_forward_padded(expected->mean->size, ur_signals_channel(job->responses, pair),
                          job->responses->length, echoes);
    weigh_unexplained(job, pair, echoes, by_bin);
    weigh_direct(job, pair, echoes, by_bin);

    float complex *mean = ur_spectra_channel(expected->mean, pair);
    double *variance = expected->variance[pair], *power = expected->power[pair];
    for (size_t b = 0; b < expected->bank.count; b++)
        variance[b] += weigh_band(&job->bands[b], echoes, bins, mean, cut, envelope);
    for (size_t k = 0; k < bins; k++)
        by_bin[k] = ur_bin_power(mean[k]);
    ur_filter_bank_average(&expected->bank, by_bin, power);
    for (size_t b = 0; b < expected->bank.count; b++)
        power[b] += variance[b];
}

static float complex *highpass_spectrum(double corner_hz, size_t size, int rate)
{
    const size_t bins = ur_fft_bins(size);
    float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    ur_delay_spectrum(size, corner_hz > 0 ? 1 : 0, 1, spectrum);
    if (corner_hz <= 0)
        return spectrum;
    /* The bilinear transform maps a bin to tan(ω/2), which one sample's delay gives. */
    const float corner = (float)tan(G_PI * corner_hz / rate);
    for (size_t k = 0; k < bins; k++) {
        const float sine = -cimagf(spectrum[k]), cosine = corner * (1 + crealf(spectrum[k]));
        const float complex denominator =
            CMPLXF(cosine * cosine - sine * sine, (float)G_SQRT2 * sine * cosine);
        spectrum[k] = k + 1 < bins ? -sine * sine / denominator : 1;
    }
    return spectrum;
}

static void clear(void *data)
{
    UrExpectedResponse *expected = data;
    ur_spectra_unref(expected->mean);
    g_free(expected->variance);
    g_free(expected->power);
    g_free(expected->direct);
}

UrExpectedResponse *ur_expected_response_new(const UrSignals *responses,
                                             const UrDirectSound *direct,
                                             const UrUncertainty *uncertainty, size_t size,
                                             const UrProgress *progress)
{
    const size_t pairs = responses->channels;
    g_autoptr(UrExpectedResponse) expected = ur_shared_new(sizeof *expected, clear);
    *expected = (UrExpectedResponse){
        .mean = ur_spectra_new_matrix(responses->outputs, responses->inputs, size, responses->rate),
        .bank = ur_filter_bank(size, responses->rate, BAND_OCTAVES, MIN_BAND_STEP_HZ),
        .variance = g_malloc_n(pairs, sizeof *expected->variance),
        .power = g_malloc_n(pairs, sizeof *expected->power),
        .direct = g_memdup2(direct, pairs * sizeof *direct),
    };
    Job job = {responses, uncertainty, progress, expected,
               .highpass = highpass_spectrum(uncertainty->highpass, size, responses->rate)};
    ur_parallel_for(expected->bank.count, plan_band, &job);
    for (size_t b = 0; b < expected->bank.count; b++)
        job.widest = MAX(job.widest, job.bands[b].size);
    ur_parallel_for(pairs, weigh_pair, &job);
    for (size_t b = 0; b < expected->bank.count; b++) {
        ur_buffer_free(job.bands[b].kept);
        ur_buffer_free(job.bands[b].lost);
    }
    ur_buffer_free(job.highpass);
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&expected);
}
