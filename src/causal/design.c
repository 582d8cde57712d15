#include "causal/design.h"

#include <string.h>

#include "causal/band-design.h"
#include "causal/bins.h"
#include "causal/levelling.h"
#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/parallel.h"

/* The time for which the last correction of the tone may ring. */
#define RINGING_S 0.15
/* Finished filters are measured if their gain comes within this ratio of powers of the limit. */
#define NEAR_LIMIT 4.0

typedef struct {
    const UrSoundField *field;
    const UrCausalSettings *settings;
    size_t first_input;
    const UrProgress *progress;
    UrSignals *filters;
} Design;

/* One input's part of it. */
typedef struct {
    const Design *design;
    size_t column;
    const UrInputPlan *plan;
    UrBandFilters subbands[UR_MAX_DESIGN_BANDS];
    size_t size; /* of the transform in which they are joined */
    float complex *spectra[UR_MAX_PLAYERS], *correction;
    double peaks[UR_MAX_PLAYERS][UR_MAX_NODES];
} Job;

static float *filter_of(const Job *job, size_t player)
{
    return ur_signals_at(job->design->filters, job->plan->players[player].speaker, job->column);
}

static void design_subband(size_t subband, void *data)
{
    Job *job = data;
    ur_design_band(job->plan, subband, job->design->progress, &job->subbands[subband]);
}

static void join_subbands(size_t player, void *data)
{
    Job *job = data;
    const UrDesignBands *subbands = &job->design->field->observations->subbands;
    float complex *spectrum = ur_buffer_new0(ur_fft_bins(job->size), sizeof *spectrum);
    for (size_t b = 0; b < subbands->count; b++)
        if (job->subbands[b].filters[player])
            ur_design_band_merge(&subbands->at[b], job->size, job->subbands[b].filters[player],
                                 job->subbands[b].taps, spectrum);
    job->spectra[player] = spectrum;
    ur_level_peaks(job->plan, spectrum, job->size, job->peaks[player]);
}

/* Returns the highest power gain that any filter is then expected to have. */
static double find_correction(Job *job)
{
    const UrObservations *observations = job->design->field->observations;
    const UrLogGrid *grid = &observations->grid;
    UrNodeSums power = {0};
    for (size_t b = 0; b < observations->subbands.count; b++)
        ur_log_grid_add_sums(grid, &job->subbands[b].power, &power);
    double gain[UR_MAX_NODES];
    ur_level_shortfall(job->plan, &power, job->plan->strictness.rounds, gain);
    const double highest = ur_level_limit(job->plan, job->peaks, gain);
    double complex response[UR_MAX_NODES];
    ur_log_grid_minimum_phase(grid, gain, response);
    const UrBinRange bins = {0, observations->setup.rate / (double)job->size,
                             ur_fft_bins(job->size)};
    job->correction = ur_buffer_new(bins.count, sizeof *job->correction);
    ur_log_grid_spread_complex(grid, response, bins, job->correction);
    return highest;
}

static void finish_filter(size_t player, void *data)
{
    const Job *job = data;
    float complex *spectrum = job->spectra[player];
    for (size_t k = 0; k < ur_fft_bins(job->size); k++)
        spectrum[k] *= job->correction[k];
    ur_autobuffer float *signal = ur_buffer_new(job->size, sizeof *signal);
    ur_fft_inverse_scaled(job->size, spectrum, 1 / (float)job->size, signal);
    /* The end of the transform holds what rings ahead of the start. */
    const size_t origin = job->plan->start, start = job->plan->players[player].start;
    const size_t ahead = (size_t)(RINGING_S / 3 * job->design->filters->rate);
    const size_t end = MIN(job->design->filters->length, origin + job->size - ahead);
    if (start < end)
        memcpy(filter_of(job, player) + start, signal + (start - origin),
               (end - start) * sizeof *signal);
}

/* Cutting a filter to its length can raise its peaks again. */
static void enforce_limit(const Job *job, double limit)
{
    /* Short filters are strong to their end, so their peaks are narrow beside their bins. */
    const size_t length = job->design->filters->length;
    const size_t size = ur_fft_good_size(MAX(4 * length, MIN(32 * length, 1 << 16)));
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    float peak = 0;
    for (size_t p = 0; p < job->plan->player_count; p++) {
        ur_fft_forward_padded(size, filter_of(job, p), length, spectrum);
        peak = fmaxf(peak, sqrtf(ur_bins_peak(spectrum, ur_fft_bins(size))));
    }
    if (peak <= limit)
        return;
    for (size_t p = 0; p < job->plan->player_count; p++)
        for (size_t n = 0; n < length; n++)
            filter_of(job, p)[n] *= (float)limit / peak;
}

static void design_input(size_t column, void *data)
{
    const Design *design = data;
    if (ur_progress_cancelled(design->progress))
        return;
    const UrObservations *observations = design->field->observations;
    g_autofree UrInputPlan *plan =
        ur_input_plan_new(design->field, design->settings, design->first_input + column);
    g_autofree Job *job = g_new0(Job, 1);
    job->design = design;
    job->column = column;
    job->plan = plan;
    const double limit = ur_amplitude_from_db(design->settings->max_boost_db);
    if (!design->field->speakers[plan->players->speaker].is_known) {
        filter_of(job, 0)[plan->plain_delay] = (float)fmin(1, limit);
        return;
    }
    ur_parallel_for(observations->subbands.count, design_subband, job);
    size_t longest = 0;
    for (size_t b = 0; b < observations->subbands.count; b++)
        longest = MAX(longest, job->subbands[b].taps * observations->subbands.at[b].decimation);
    job->size = ur_design_bands_fft_size(&observations->subbands,
                                         longest + (size_t)(RINGING_S * observations->setup.rate));
    ur_parallel_for(plan->player_count, join_subbands, job);
    const double highest = find_correction(job);
    ur_parallel_for(plan->player_count, finish_filter, job);
    if (NEAR_LIMIT * highest > limit * limit)
        enforce_limit(job, limit);

    for (size_t b = 0; b < observations->subbands.count; b++)
        ur_band_filters_clear(&job->subbands[b]);
    for (size_t p = 0; p < plan->player_count; p++)
        ur_buffer_free(job->spectra[p]);
    ur_buffer_free(job->correction);
}

static UrSignals *design_inputs(Design design, size_t count)
{
    const UrFieldSetup *setup = &design.field->observations->setup;
    g_autoptr(UrSignals) filters = design.filters =
        ur_signals_new_matrix(setup->speaker_count, count, design.settings->length, setup->rate);
    ur_parallel_for(count, design_input, &design);
    return ur_progress_cancelled(design.progress) ? NULL : g_steal_pointer(&filters);
}

UrSignals *ur_causal_design(const UrSoundField *field, const UrCausalSettings *settings,
                            const UrProgress *progress)
{
    return design_inputs((Design){field, settings, 0, progress},
                         ur_causal_input_count(field, settings));
}

UrSignals *ur_causal_design_input(const UrSoundField *field, const UrCausalSettings *settings,
                                  size_t input, const UrProgress *progress)
{
    return design_inputs((Design){field, settings, input, progress}, 1);
}
