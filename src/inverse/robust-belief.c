#include "inverse/robust-belief.h"

#include <math.h>
#include <string.h>

#include "core/buffer.h"
#include "core/fft.h"
#include "core/parallel.h"

#define RUNG_OCTAVES 0.5
#define MIN_RUNG_STEP_HZ 20.0
#define NEGLIGIBLE 1e-4

/* One rung's triangle of bins, shifted down to 0 Hz, where a short transform holds it. */
typedef struct {
    size_t low, centre, high; /* bins */
    size_t first, size;       /* of the transform */
    /* By sample of that transform: the share of the amplitude that is kept, and that of the power
     * which becomes unpredictable. */
    float *trust, *doubt;
} Band;

typedef struct {
    const UrSignals *responses;
    const UrDoubt *doubt;
    const UrProgress *progress;
    UrBelief *belief;
    Band bands[UR_MAX_RUNGS];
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

double ur_trust(const UrDoubt *doubt, double frequency_hz, double time)
{
    const double omega = 2 * G_PI * frequency_hz, drift = doubt->speed_error * time;
    return exp(-0.5 * omega * omega * (doubt->jitter * doubt->jitter + drift * drift));
}

/* Geometrically, as these values span decades. */
static double between_octaves(const double values[UR_BAND_COUNT], double frequency_hz)
{
    const double place = CLAMP(log2(frequency_hz / ur_band_centre_hz(0)), 0, UR_BAND_COUNT - 1);
    const int below = MIN((int)place, UR_BAND_COUNT - 2);
    const double share = place - below;
    return pow(values[below], 1 - share) * pow(values[below + 1], share);
}

/* The lowest rung stands at 0 Hz, where any error would be harmless, but speaks for more. */
static double rung_hz(const UrLadder *ladder, size_t rung)
{
    return rung > 0 ? ur_ladder_hz(ladder, rung) : ur_ladder_hz(ladder, 1) / 2;
}

static void plan_band(size_t rung, void *data)
{
    Job *job = data;
    const UrLadder *ladder = &job->belief->ladder;
    Band *band = &job->bands[rung];
    band->low = ladder->bins[rung > 0 ? rung - 1 : 0];
    band->centre = ladder->bins[rung];
    band->high = ladder->bins[MIN(rung + 1, ladder->count - 1)];
    /* Fading a band in time widens it a little. */
    const size_t width = band->high - band->low + 1;
    band->size = ur_fft_good_size(width + width / 4 + 16);
    band->first = band->low - MIN(band->low, (band->size - width) / 2);
    band->trust = ur_buffer_new0(band->size, sizeof *band->trust);
    band->doubt = ur_buffer_new0(band->size, sizeof *band->doubt);

    /* The last quarter is negative time, where only the band's own ringing lies. */
    const double step = 1 / (ladder->bin_hz * (double)band->size);
    const double frequency = rung_hz(ladder, rung);
    const double fade = exp(-step * between_octaves(job->doubt->fading, frequency));
    const size_t ahead = band->size / 4;
    double trust = 1, left = 1;
    for (size_t n = 0; n < band->size - ahead && left > NEGLIGIBLE; n++, left *= fade) {
        trust = trust > NEGLIGIBLE ? ur_trust(job->doubt, frequency, (double)n * step) : 0;
        band->trust[n] = (float)(left * trust);
        band->doubt[n] = (float)(left * left * (1 - trust * trust));
    }
    for (size_t n = band->size - ahead; n < band->size; n++) {
        band->trust[n] = band->trust[0];
        band->doubt[n] = band->doubt[0];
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

/* Adds the trusted share of the band's echoes to `mean`, and returns the mean power of the rest. */
static double weigh_band(const Band *band, const float complex *echoes, size_t bins,
                         float complex *mean, float complex *cut, float complex *envelope)
{
    const double weight = cut_band(band, echoes, cut);
    double rest = 0;
    ur_fft_complex(band->size, 1, cut, envelope);
    const float scale = 1 / (float)band->size;
    for (size_t n = 0; n < band->size; n++) {
        rest += ur_bin_power(envelope[n]) * band->doubt[n];
        envelope[n] *= band->trust[n] * scale;
    }
    if (band->trust[0] > NEGLIGIBLE) {
        ur_fft_complex(band->size, -1, envelope, cut);
        for (size_t k = 0; k < MIN(band->size, bins - band->first); k++)
            mean[band->first + k] += cut[k];
    }
    return rest * scale / weight;
}

/* Starts the pair's spread. */
static void weigh_unexplained(const Job *job, size_t pair, const float complex *spectrum,
                              float *power)
{
    const UrBelief *belief = job->belief;
    for (size_t k = 0; k < belief->mean->bins; k++)
        power[k] = ur_bin_power(spectrum[k]);
    ur_ladder_gather(&belief->ladder, power, belief->spread[pair]);
    for (size_t rung = 0; rung < belief->ladder.count; rung++)
        belief->spread[pair][rung] *=
            between_octaves(job->doubt->unexplained, ur_ladder_hz(&belief->ladder, rung));
}

/* Takes the direct sound out of `spectrum`, starts the pair's mean with it and adds to the spread.
 */
static void weigh_direct(const Job *job, size_t pair, float complex *spectrum, float *trust)
{
    UrBelief *belief = job->belief;
    const UrDirectSound *direct = &belief->direct[pair];
    double by_rung[UR_MAX_RUNGS];
    for (size_t rung = 0; rung < belief->ladder.count; rung++) {
        by_rung[rung] = ur_trust(job->doubt, rung_hz(&belief->ladder, rung),
                                 direct->delay / job->responses->rate);
        const double lost = direct->is_anchor ? 0 : 1 - by_rung[rung] * by_rung[rung];
        belief->spread[pair][rung] += lost * direct->amplitude * direct->amplitude;
    }
    ur_ladder_spread(&belief->ladder, by_rung, trust);

    float complex *mean = ur_spectra_channel(belief->mean, pair);
    ur_delay_spectrum(belief->mean->size, direct->delay, direct->amplitude, mean);
    for (size_t k = 0; k < belief->mean->bins; k++) {
        const float complex highpass = job->highpass[k];
        spectrum[k] -= mean[k] * highpass;
        /* Doubt leaves an anchor its level, but not the high-pass's phase: that is the model's. */
        const float kept = direct->is_anchor ? sqrtf(ur_bin_power(highpass)) : 0;
        mean[k] *= trust[k] * highpass + (1 - trust[k]) * kept;
    }
}

static void weigh_pair(size_t pair, void *data)
{
    const Job *job = data;
    if (ur_progress_cancelled(job->progress))
        return;
    UrBelief *belief = job->belief;
    const size_t bins = belief->mean->bins;
    ur_autobuffer float complex *echoes = ur_buffer_new(bins, sizeof *echoes);
    ur_autobuffer float complex *cut = ur_buffer_new(job->widest, sizeof *cut);
    ur_autobuffer float complex *envelope = ur_buffer_new(job->widest, sizeof *envelope);
    ur_autobuffer float *by_bin = ur_buffer_new(bins, sizeof *by_bin);
    ur_fft_forward_padded(belief->mean->size, ur_signals_channel(job->responses, pair),
                          job->responses->length, echoes);
    weigh_unexplained(job, pair, echoes, by_bin);
    weigh_direct(job, pair, echoes, by_bin);

    float complex *mean = ur_spectra_channel(belief->mean, pair);
    double *spread = belief->spread[pair], *power = belief->power[pair];
    for (size_t rung = 0; rung < belief->ladder.count; rung++)
        spread[rung] += weigh_band(&job->bands[rung], echoes, bins, mean, cut, envelope);
    for (size_t k = 0; k < bins; k++)
        by_bin[k] = ur_bin_power(mean[k]);
    ur_ladder_gather(&belief->ladder, by_bin, power);
    for (size_t rung = 0; rung < belief->ladder.count; rung++)
        power[rung] += spread[rung];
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

UrBelief *ur_belief_new(const UrSignals *responses, const UrDirectSound *direct,
                        const UrDoubt *doubt, size_t size, const UrProgress *progress)
{
    const size_t pairs = responses->channels;
    g_autoptr(UrBelief) belief = g_new(UrBelief, 1);
    *belief = (UrBelief){
        .mean = ur_spectra_new_matrix(responses->outputs, responses->inputs, size, responses->rate),
        .ladder = ur_ladder(size, responses->rate, RUNG_OCTAVES, MIN_RUNG_STEP_HZ),
        .spread = g_malloc_n(pairs, sizeof *belief->spread),
        .power = g_malloc_n(pairs, sizeof *belief->power),
        .direct = g_memdup2(direct, pairs * sizeof *direct),
    };
    Job job = {responses, doubt, progress, belief,
               .highpass = highpass_spectrum(doubt->highpass, size, responses->rate)};
    ur_parallel_for(belief->ladder.count, plan_band, &job);
    for (size_t rung = 0; rung < belief->ladder.count; rung++)
        job.widest = MAX(job.widest, job.bands[rung].size);
    ur_parallel_for(pairs, weigh_pair, &job);
    for (size_t rung = 0; rung < belief->ladder.count; rung++) {
        ur_buffer_free(job.bands[rung].trust);
        ur_buffer_free(job.bands[rung].doubt);
    }
    ur_buffer_free(job.highpass);
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&belief);
}

void ur_belief_free(UrBelief *belief)
{
    if (!belief)
        return;
    ur_spectra_unref(belief->mean);
    g_free(belief->spread);
    g_free(belief->power);
    g_free(belief->direct);
    g_free(belief);
}
