#include "inverse/robust.h"

#include <math.h>

#include "core/buffer.h"
#include "core/decibel.h"
#include "core/parallel.h"

#define LEVEL_OCTAVES (1.0 / 6)
#define MIN_LEVEL_STEP_HZ 10.0
#define EDGE_OCTAVES (1.0 / 3) /* over which the filter fades, outside the working band */
#define MIN_LOAD 1e-7          /* of the power: what single precision can resolve */
#define TINY 1e-30

typedef struct {
    const UrBelief *belief;
    const UrRobustSettings *settings;
    size_t speakers, microphones;
    UrMode mode;
    double beta;
    UrLadder levels;
    UrSignals *scales; /* by bin, for each loudspeaker or, in scalar mode, each pair */
    UrSpectra *scaled, *filters;
} Job;

/* The paths that one input takes to its own microphone: loudspeakers `first` to `end` - 1. */
typedef struct {
    size_t microphone, first, end, anchor;
} Input;

static size_t pair_of(const Job *job, const Input *input, size_t speaker)
{
    return input->microphone * job->speakers + speaker;
}

static float complex *filter_of(const Job *job, const Input *input, size_t speaker)
{
    return ur_spectra_channel(job->filters, speaker * job->microphones + input->microphone);
}

/* P + βI is diagonal. Dividing each column of Ḡ by its root leaves a plain solve with β = 1. */
static void scale_column(size_t column, void *data)
{
    const Job *job = data;
    const UrBelief *belief = job->belief;
    const size_t pairs = belief->mean->channels, step = job->scales->channels;
    const double rows = (double)pairs / (double)step;
    double load[UR_MAX_RUNGS];
    for (size_t rung = 0; rung < belief->ladder.count; rung++) {
        load[rung] = TINY;
        for (size_t pair = column; pair < pairs; pair += step)
            load[rung] += belief->spread[pair][rung] +
                          fmax(job->beta / rows, MIN_LOAD) * belief->power[pair][rung];
    }
    float *scale = ur_signals_channel(job->scales, column);
    ur_ladder_spread(&belief->ladder, load, scale);
    for (size_t k = 0; k < belief->mean->bins; k++)
        scale[k] = 1 / sqrtf(scale[k]);
    for (size_t pair = column; pair < pairs; pair += step) {
        const float complex *mean = ur_spectra_channel(belief->mean, pair);
        float complex *scaled = ur_spectra_channel(job->scaled, pair);
        for (size_t k = 0; k < belief->mean->bins; k++)
            scaled[k] = mean[k] * scale[k];
    }
}

/* The solve divided by the smooth power of the anchor's column. Multiplying by it again leaves the
 * levelling nothing to chase where nothing is trusted. */
static void spread_anchor_power(const Job *job, const Input *input, float *by_bin)
{
    const UrBelief *belief = job->belief;
    const size_t step = job->scales->channels;
    double power[UR_MAX_RUNGS] = {0};
    for (size_t pair = pair_of(job, input, input->anchor) % step; pair < belief->mean->channels;
         pair += step)
        for (size_t rung = 0; rung < belief->ladder.count; rung++)
            power[rung] += belief->power[pair][rung];
    ur_ladder_spread(&belief->ladder, power, by_bin);
}

/* Undoes the columns' scale, and finds the power that each bin is expected to have afterwards. */
static void expect_output(const Job *job, const Input *input, float complex *sum, float *power)
{
    const UrBelief *belief = job->belief;
    const size_t bins = belief->mean->bins;
    ur_autobuffer float *spread = ur_buffer_new(bins, sizeof *spread);
    ur_autobuffer float *anchor_power = ur_buffer_new(bins, sizeof *anchor_power);
    spread_anchor_power(job, input, anchor_power);
    for (size_t speaker = input->first; speaker < input->end; speaker++) {
        const size_t pair = pair_of(job, input, speaker);
        const float *scale = ur_signals_channel(job->scales, pair % job->scales->channels);
        const float complex *mean = ur_spectra_channel(belief->mean, pair);
        float complex *filter = filter_of(job, input, speaker);
        ur_ladder_spread(&belief->ladder, belief->spread[pair], spread);
        for (size_t k = 0; k < bins; k++) {
            filter[k] *= scale[k] * anchor_power[k];
            sum[k] += mean[k] * filter[k];
            power[k] += spread[k] * ur_bin_power(filter[k]);
        }
    }
    for (size_t k = 0; k < bins; k++)
        power[k] += ur_bin_power(sum[k]);
}

/* Turns the expected `power` into the gain that gives it the tone of the anchor played plain. */
static void find_level(const Job *job, const Input *input, float *power)
{
    const UrBelief *belief = job->belief;
    const size_t pair = pair_of(job, input, input->anchor);
    const float complex *mean = ur_spectra_channel(belief->mean, pair);
    double after[UR_MAX_RUNGS], gain[UR_MAX_RUNGS];
    ur_ladder_gather(&job->levels, power, after);
    ur_ladder_spread(&belief->ladder, belief->spread[pair], power);
    for (size_t k = 0; k < belief->mean->bins; k++)
        power[k] += ur_bin_power(mean[k]);
    ur_ladder_gather(&job->levels, power, gain);
    for (size_t rung = 0; rung < job->levels.count; rung++)
        gain[rung] = sqrt(gain[rung] / (after[rung] + TINY));
    ur_ladder_spread(&job->levels, gain, power);
}

static void limit_boost(const Job *job, const Input *input, float *gain)
{
    const size_t bins = job->filters->bins;
    const float limit = (float)ur_amplitude_from_db(job->settings->max_boost_db);
    if (!isfinite(limit))
        return;
    for (size_t speaker = input->first; speaker < input->end; speaker++) {
        const float complex *filter = filter_of(job, input, speaker);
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

/* Leaves in `plain` what is to be added to the anchor's filter. */
static void limit_band(const Job *job, const Input *input, float *gain, float complex *plain)
{
    const UrBelief *belief = job->belief;
    const double delay = belief->direct[pair_of(job, input, input->anchor)].delay;
    ur_delay_spectrum(belief->mean->size, -delay, 1, plain);
    for (size_t k = 0; k < belief->mean->bins; k++) {
        const float share =
            ur_working_share(job->settings->band, (double)k * belief->ladder.bin_hz);
        gain[k] *= share;
        plain[k] *= 1 - share;
    }
}

static Input input_at(const Job *job, size_t index)
{
    if (job->mode == UR_MODE_SCALAR) {
        const size_t speaker = index % job->speakers;
        return (Input){index / job->speakers, speaker, speaker + 1, speaker};
    }
    Input input = {index, 0, job->speakers, 0};
    while (!job->belief->direct[pair_of(job, &input, input.anchor)].is_anchor)
        input.anchor++;
    g_assert(input.anchor < job->speakers);
    return input;
}

static void finish_input(size_t index, void *data)
{
    const Job *job = data;
    const Input input = input_at(job, index);
    const size_t bins = job->filters->bins;
    const bool has_band = !isnan(job->settings->band[0]);
    ur_autobuffer float complex *work = ur_buffer_new0(bins, sizeof *work);
    ur_autobuffer float *gain = ur_buffer_new0(bins, sizeof *gain);
    expect_output(job, &input, work, gain);
    find_level(job, &input, gain);
    limit_boost(job, &input, gain);
    if (has_band)
        limit_band(job, &input, gain, work);
    for (size_t speaker = input.first; speaker < input.end; speaker++) {
        float complex *filter = filter_of(job, &input, speaker);
        for (size_t k = 0; k < bins; k++)
            filter[k] *= gain[k];
        if (has_band && speaker == input.anchor)
            for (size_t k = 0; k < bins; k++)
                filter[k] += work[k];
    }
}

UrSpectra *ur_robust_solve(const UrBelief *belief, size_t speakers, UrMode mode, double beta,
                           const UrRobustSettings *settings)
{
    const UrSpectra *mean = belief->mean;
    const size_t pairs = mean->channels, microphones = pairs / speakers;
    const size_t columns = mode == UR_MODE_SCALAR ? pairs : speakers;
    g_autoptr(UrSignals) scales = ur_signals_new_unset(columns, mean->bins, mean->rate);
    g_autoptr(UrSpectra) scaled = ur_spectra_new(pairs, mean->size, mean->rate);
    Job job = {belief,
               settings,
               speakers,
               microphones,
               mode,
               beta,
               ur_ladder(mean->size, mean->rate, LEVEL_OCTAVES, MIN_LEVEL_STEP_HZ),
               scales,
               scaled};
    ur_parallel_for(columns, scale_column, &job);
    job.filters = ur_solve(scaled, speakers, mode, 1);
    ur_parallel_for(mode == UR_MODE_SCALAR ? pairs : microphones, finish_input, &job);
    return job.filters;
}
