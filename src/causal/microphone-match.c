#include "causal/microphone-match.h"

#include "causal/bins.h"
#include "core/butterworth.h"
#include "core/median.h"
#include "core/parallel.h"

/* Reverberation is equally strong throughout a room, above its separate modes and once the
 * direct sound has passed. */
#define MODES_HZ 300.0
#define REVERBERATION_START_S 0.02
#define REVERBERATION_END_S 0.25
#define MIN_REVERBERANT_SHARE 1e-3

/* Points this many radians apart are in phase. Lower frequencies are mostly noise. */
#define IN_PHASE_RADIANS 1.0
#define IN_PHASE_LOW_HZ 60.0
#define OPPOSED_CORRELATION (-0.6)

typedef struct {
    const UrFieldSetup *setup;
    const UrTiling *tiling;
    float complex *const *spectra;
    double *levels; /* for each pair: the log amplitude of its reverberation, or NaN */
    double *gains;  /* for each microphone */
} Job;

static void measure_level(size_t pair, void *data)
{
    const Job *job = data;
    const UrFieldSetup *setup = job->setup;
    job->levels[pair] = NAN;
    if (!job->spectra[pair])
        return;
    double flight = 0;
    for (size_t m = 0; m < setup->microphone_count; m++)
        flight = fmax(flight, ur_distance(setup->speakers[pair % setup->speaker_count],
                                          setup->microphones[m]) /
                                  setup->speed);
    const size_t end = MIN((size_t)((flight + REVERBERATION_END_S) * setup->rate),
                           MIN(setup->length, setup->recordings->length));
    const size_t start = MIN((size_t)((flight + REVERBERATION_START_S) * setup->rate), end);
    g_autofree float *samples =
        g_memdup2(ur_signals_channel(setup->recordings, pair), end * sizeof *samples);
    const UrButterworth filter =
        ur_butterworth_bandpass(1, MODES_HZ, fmin(10 * MODES_HZ, 0.45 * setup->rate), setup->rate);
    ur_butterworth_apply(&filter, samples, end);
    const double energy = ur_energy(samples + start, end - start);
    if (energy > MIN_REVERBERANT_SHARE * ur_energy(samples, end))
        job->levels[pair] = 0.5 * log(energy);
}

static void match_levels(const Job *job)
{
    const size_t speakers = job->setup->speaker_count, microphones = job->setup->microphone_count;
    g_autofree double *values = g_new(double, MAX(speakers, microphones));
    for (size_t s = 0; s < speakers; s++) {
        size_t count = 0;
        for (size_t m = 0; m < microphones; m++)
            if (!isnan(job->levels[m * speakers + s]))
                values[count++] = job->levels[m * speakers + s];
        const double usual = ur_median(values, count);
        for (size_t m = 0; m < microphones; m++)
            job->levels[m * speakers + s] -= usual;
    }
    for (size_t m = 0; m < microphones; m++) {
        size_t count = 0;
        for (size_t s = 0; s < speakers; s++)
            if (!isnan(job->levels[m * speakers + s]))
                values[count++] = job->levels[m * speakers + s];
        job->gains[m] = count > 0 ? exp(-ur_median(values, count)) : 1;
    }
}

/* Of two microphones, where they should be in phase. 0 if they are too far apart to tell. */
static double correlation(const Job *job, size_t a, size_t b)
{
    const UrFieldSetup *setup = job->setup;
    const double distance = ur_distance(setup->microphones[a], setup->microphones[b]);
    const double top_hz = fmin(IN_PHASE_RADIANS * setup->speed / (2 * G_PI * distance), MODES_HZ);
    if (top_hz < 2 * IN_PHASE_LOW_HZ)
        return 0;
    const size_t first = (size_t)(IN_PHASE_LOW_HZ / job->tiling->bin_hz);
    const size_t count = (size_t)(top_hz / job->tiling->bin_hz) - first;
    double cross = 0, scale = 0;
    for (size_t s = 0; s < setup->speaker_count; s++) {
        const float complex *x = job->spectra[a * setup->speaker_count + s];
        const float complex *y = job->spectra[b * setup->speaker_count + s];
        if (!x || !y)
            continue;
        cross += ur_bins_dot(x + first, y + first, count);
        scale += sqrt(ur_bins_dot(x + first, x + first, count) *
                      ur_bins_dot(y + first, y + first, count));
    }
    return scale > 0 ? cross / scale : 0;
}

/* Turns over the microphone that most opposes its neighbours, until none does. */
static void match_polarities(const Job *job)
{
    const size_t count = job->setup->microphone_count;
    g_autofree double *votes = g_new0(double, count *count);
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < a; b++) {
            const double value = correlation(job, a, b);
            if (fabs(value) > -OPPOSED_CORRELATION)
                votes[a * count + b] = votes[b * count + a] = value;
        }
    while (true) {
        size_t worst = count;
        double least = OPPOSED_CORRELATION;
        for (size_t a = 0; a < count; a++) {
            double agreement = 0;
            for (size_t b = 0; b < count; b++)
                agreement += votes[a * count + b] * copysign(1, job->gains[a] * job->gains[b]);
            if (agreement <= least) {
                least = agreement;
                worst = a;
            }
        }
        if (worst == count)
            return;
        job->gains[worst] *= -1;
    }
}

static void apply_gain(size_t pair, void *data)
{
    const Job *job = data;
    const float gain = (float)job->gains[pair / job->setup->speaker_count];
    if (job->spectra[pair])
        for (size_t k = 0; k < job->tiling->bins; k++)
            job->spectra[pair][k] *= gain;
}

void ur_match_microphones(const UrFieldSetup *setup, const UrTiling *tiling,
                          float complex *const *spectra)
{
    if (setup->microphone_count < 2)
        return;
    const size_t pairs = setup->microphone_count * setup->speaker_count;
    g_autofree double *levels = g_new(double, pairs);
    g_autofree double *gains = g_new(double, setup->microphone_count);
    Job job = {setup, tiling, spectra, levels, gains};
    ur_parallel_for(pairs, measure_level, &job);
    match_levels(&job);
    match_polarities(&job);
    ur_parallel_for(pairs, apply_gain, &job);
}
