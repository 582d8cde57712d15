#include "inverse/robust-solve.h"

#include <math.h>

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/parallel.h"

#define LEVEL_OCTAVES (1.0 / 6)
#define MIN_LEVEL_STEP_HZ 10.0
#define EDGE_OCTAVES (1.0 / 3) /* over which the filter fades, outside the working band */
#define MIN_LOAD 1e-7          /* of the power: what single precision can resolve */
#define TINY 1e-30

enum { BINS_IN_TASK = 512 };

/* One system of equations: the whole matrix or, in scalar mode, one pair. */
typedef struct {
    const UrExpectedResponse *expected;
    const UrDesign *design;
    UrFilterBank levels;
    size_t first_pair;       /* in the expected */
    UrSpectra mean, filters; /* views */
    UrSignals *scales;       /* by bin, for each loudspeaker */
    UrSignals *powers;       /* by bin, for each input: of its output at its own microphone */
    double (
        *tones)[UR_MAX_BANK_BANDS]; /* for each input: the power of its reference played plain */
} Job;

static size_t pair_of(const Job *job, size_t microphone, size_t speaker)
{
    return job->first_pair + ur_spectra_index(&job->mean, microphone, speaker);
}

static size_t reference_of(const Job *job, size_t input)
{
    size_t speaker = 0;
    while (!job->expected->direct[pair_of(job, input, speaker)].is_reference)
        speaker++;
    g_assert(speaker < job->mean.inputs);
    return speaker;
}

/* P + βI is diagonal. Dividing each column of Ḡ by its root leaves a plain solve with β = 1. */
static void find_scale(size_t speaker, void *data)
{
    const Job *job = data;
    const UrExpectedResponse *expected = job->expected;
    const double share = fmax(job->design->beta / (double)job->mean.outputs, MIN_LOAD);
    double load[UR_MAX_BANK_BANDS];
    for (size_t b = 0; b < expected->bank.count; b++) {
        load[b] = TINY;
        for (size_t microphone = 0; microphone < job->mean.outputs; microphone++) {
            const size_t pair = pair_of(job, microphone, speaker);
            load[b] += expected->variance[pair][b] + share * expected->power[pair][b];
        }
    }
    float *scale = ur_signals_channel(job->scales, speaker);
    ur_filter_bank_interpolate(&expected->bank, load, scale);
    for (size_t k = 0; k < job->mean.bins; k++)
        scale[k] = 1 / sqrtf(scale[k]);
}

static void find_tone(size_t input, void *data)
{
    const Job *job = data;
    const size_t reference = reference_of(job, input);
    const float complex *mean = ur_spectra_at(&job->mean, input, reference);
    float *power = ur_signals_channel(job->powers, input);
    ur_filter_bank_interpolate(&job->expected->bank,
                               job->expected->variance[pair_of(job, input, reference)], power);
    for (size_t k = 0; k < job->mean.bins; k++)
        power[k] += ur_bin_power(mean[k]);
    ur_filter_bank_average(&job->levels, power, job->tones[input]);
}

/* A few bins at a time, so that the filters can take the place of the mean. */
static void solve_bins(size_t task, void *data)
{
    const Job *job = data;
    const size_t first = task * BINS_IN_TASK, count = MIN(BINS_IN_TASK, job->mean.bins - first);
    const size_t microphones = job->mean.outputs, speakers = job->mean.inputs;
    g_autoptr(UrSpectra) scaled = ur_spectra_new_matrix(microphones, speakers, 2 * (count - 1), 0);
    for (size_t speaker = 0; speaker < speakers; speaker++) {
        const float *scale = ur_signals_channel(job->scales, speaker) + first;
        for (size_t microphone = 0; microphone < microphones; microphone++) {
            const float complex *from = ur_spectra_at(&job->mean, microphone, speaker) + first;
            float complex *to = ur_spectra_at(scaled, microphone, speaker);
            for (size_t k = 0; k < count; k++)
                to[k] = from[k] * scale[k];
        }
    }
    UrSpectra filters = ur_spectra_view_bins(&job->filters, first, count);
    ur_solve(scaled, UR_MODE_MATRIX, 1, &filters);
    for (size_t input = 0; input < microphones; input++) {
        float complex sum[BINS_IN_TASK] = {0};
        for (size_t speaker = 0; speaker < speakers; speaker++) {
            const float complex *g = ur_spectra_at(scaled, input, speaker);
            const float complex *h = ur_spectra_at(&filters, speaker, input);
            for (size_t k = 0; k < count; k++)
                sum[k] += g[k] * h[k];
        }
        float *power = ur_signals_channel(job->powers, input) + first;
        for (size_t k = 0; k < count; k++)
            power[k] = ur_bin_power(sum[k]);
    }
}

/* Undoes the columns' scale, and adds the unpredictable part to the power of the output. The solve
 * divided by the smooth power of the reference's column; multiplying by it again leaves the
 * levelling nothing to correct where nothing is predictable. */
static void expect_output(const Job *job, size_t input, float *power)
{
    const UrExpectedResponse *expected = job->expected;
    const size_t bins = job->mean.bins, reference = reference_of(job, input);
    ur_autobuffer float *variance = ur_buffer_new(bins, sizeof *variance);
    ur_autobuffer float *column = ur_buffer_new(bins, sizeof *column);
    double by_band[UR_MAX_BANK_BANDS] = {0};
    for (size_t microphone = 0; microphone < job->mean.outputs; microphone++)
        for (size_t b = 0; b < expected->bank.count; b++)
            by_band[b] += expected->power[pair_of(job, microphone, reference)][b];
    ur_filter_bank_interpolate(&expected->bank, by_band, column);
    for (size_t k = 0; k < bins; k++)
        power[k] = power[k] * column[k] * column[k];
    for (size_t speaker = 0; speaker < job->mean.inputs; speaker++) {
        const float *scale = ur_signals_channel(job->scales, speaker);
        float complex *filter = ur_spectra_at(&job->filters, speaker, input);
        ur_filter_bank_interpolate(&expected->bank,
                                   expected->variance[pair_of(job, input, speaker)], variance);
        for (size_t k = 0; k < bins; k++) {
            filter[k] *= scale[k] * column[k];
            power[k] += variance[k] * ur_bin_power(filter[k]);
        }
    }
}

/* Turns the expected `power` into the gain that gives it the tone of the reference played plain. */
static void find_level(const Job *job, size_t input, float *power)
{
    double gain[UR_MAX_BANK_BANDS];
    ur_filter_bank_average(&job->levels, power, gain);
    for (size_t b = 0; b < job->levels.count; b++)
        gain[b] = sqrt(job->tones[input][b] / (gain[b] + TINY));
    ur_filter_bank_interpolate(&job->levels, gain, power);
}

static void limit_boost(const Job *job, size_t input, float *gain)
{
    const size_t bins = job->filters.bins;
    const float limit = (float)ur_amplitude_from_db(job->design->max_boost_db);
    if (!isfinite(limit))
        return;
    for (size_t speaker = 0; speaker < job->filters.outputs; speaker++) {
        const float complex *filter = ur_spectra_at(&job->filters, speaker, input);
        for (size_t k = 0; k < bins; k++) {
            const float power = ur_bin_power(filter[k]);
            if (power * gain[k] * gain[k] > limit * limit)
                gain[k] = limit / sqrtf(power);
        }
    }
}

float ur_working_share(const double band[2], double frequency_hz)
{
    if (!(frequency_hz < band[0] || frequency_hz > band[1]))
        return 1;
    const double beyond = fmax(band[0] / frequency_hz, frequency_hz / band[1]);
    if (beyond >= exp2(EDGE_OCTAVES))
        return 0;
    return (float)(0.5 + 0.5 * cos(G_PI * log2(beyond) / EDGE_OCTAVES));
}

/* Leaves in `plain` what is to be added to the reference's filter. */
static void limit_band(const Job *job, size_t input, float *gain, float complex *plain)
{
    const UrExpectedResponse *expected = job->expected;
    const double delay = expected->direct[pair_of(job, input, reference_of(job, input))].delay;
    ur_delay_spectrum(expected->mean->size, -delay, 1, plain);
    for (size_t k = 0; k < expected->mean->bins; k++) {
        const float share = ur_working_share(job->design->band, (double)k * expected->bank.bin_hz);
        gain[k] *= share;
        plain[k] *= 1 - share;
    }
}

static void finish_input(size_t input, void *data)
{
    const Job *job = data;
    const size_t bins = job->filters.bins;
    const bool has_band = !isnan(job->design->band[0]);
    ur_autobuffer float complex *plain = has_band ? ur_buffer_new(bins, sizeof *plain) : NULL;
    float *gain = ur_signals_channel(job->powers, input);
    expect_output(job, input, gain);
    find_level(job, input, gain);
    limit_boost(job, input, gain);
    if (has_band)
        limit_band(job, input, gain, plain);
    for (size_t speaker = 0; speaker < job->filters.outputs; speaker++) {
        float complex *filter = ur_spectra_at(&job->filters, speaker, input);
        for (size_t k = 0; k < bins; k++)
            filter[k] *= gain[k];
        if (has_band && speaker == reference_of(job, input))
            for (size_t k = 0; k < bins; k++)
                filter[k] += plain[k];
    }
}

static void solve_system(Job *job)
{
    const size_t speakers = job->mean.inputs, inputs = job->mean.outputs, bins = job->mean.bins;
    g_autoptr(UrSignals) scales = job->scales = ur_signals_new_unset(speakers, bins, 0);
    g_autoptr(UrSignals) powers = job->powers = ur_signals_new_unset(inputs, bins, 0);
    g_autofree void *tones = job->tones = g_malloc_n(inputs, sizeof *job->tones);
    ur_parallel_for(speakers, find_scale, job);
    ur_parallel_for(inputs, find_tone, job);
    ur_parallel_for((bins + BINS_IN_TASK - 1) / BINS_IN_TASK, solve_bins, job);
    ur_parallel_for(inputs, finish_input, job);
}

static void narrow_to_path(UrSpectra *view, size_t output, size_t input)
{
    view->values = ur_spectra_at(view, output, input);
    view->outputs = view->inputs = view->channels = 1;
}

static void solve_pair(size_t pair, void *data)
{
    Job job = *(const Job *)data;
    const size_t microphone = pair / job.mean.inputs, speaker = pair % job.mean.inputs;
    job.first_pair = pair;
    narrow_to_path(&job.mean, microphone, speaker);
    narrow_to_path(&job.filters, speaker, microphone);
    solve_system(&job);
}

UrSpectra *ur_robust_solve(const UrExpectedResponse *expected, const UrDesign *design,
                           bool overwrite)
{
    UrSpectra *mean = expected->mean, *filters = ur_spectra_new_for_inverse(mean, overwrite);
    Job job = {expected, design,
               ur_filter_bank(mean->size, mean->rate, LEVEL_OCTAVES, MIN_LEVEL_STEP_HZ),
               .mean = ur_spectra_view_bins(mean, 0, mean->bins),
               .filters = ur_spectra_view_bins(filters, 0, mean->bins)};
    if (design->mode == UR_MODE_SCALAR)
        ur_parallel_for(mean->channels, solve_pair, &job);
    else
        solve_system(&job);
    return filters;
}
