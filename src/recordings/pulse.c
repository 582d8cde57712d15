#include "recordings/pulse.h"

#include "core/interpolate.h"
#include "core/median.h"
#include "recordings/compare-pairs.h"
#include "recordings/latency.h"
#include "room/images.h"

#define SHORTEST_S 0.0007
#define LONGEST_S 0.004
#define FADE 0.3 /* of the estimated pulse's length, at each end */

enum { MIN_SAMPLES = 6, MIN_ANGLES = 3 };

/* Averages the first `length` samples, and their energy, over the channels at each angle. Channels
 * whose angle is NaN are left out, unless all are: then they form one group. */
static UrDirectivity gather_by_angle(UrPulseOrigin origin, const UrSignals *pulses, size_t lead,
                                     size_t length, const double *angles)
{
    UrDirectivity result = {origin, .lead = lead, .angles = g_new(double, pulses->channels)};
    size_t known = 0;
    for (size_t i = 0; i < pulses->channels; i++)
        if (!isnan(angles[i]))
            result.angles[known++] = angles[i];
    ur_median(result.angles, known);
    for (size_t i = 0; i < known; i++)
        if (i == 0 || result.angles[i] != result.angles[result.count - 1])
            result.angles[result.count++] = result.angles[i];
    if (known == 0)
        result.angles[result.count++] = NAN;

    result.pulses = ur_signals_new(result.count, length, pulses->rate);
    result.energies = g_new0(double, result.count);
    double largest = 1e-60;
    for (size_t row = 0; row < result.count; row++) {
        float *mean = ur_signals_channel(result.pulses, row);
        size_t members = 0;
        for (size_t i = 0; i < pulses->channels; i++) {
            if (known > 0 && angles[i] != result.angles[row])
                continue;
            const float *pulse = ur_signals_channel(pulses, i);
            members++;
            for (size_t n = 0; n < length; n++)
                mean[n] += (pulse[n] - mean[n]) / (float)members;
            result.energies[row] +=
                (ur_energy(pulse, length) - result.energies[row]) / (double)members;
        }
        largest = MAX(largest, result.energies[row]);
    }
    for (size_t row = 0; row < result.count; row++)
        result.energies[row] /= largest;
    return result;
}

/* The samples from a pair's direct sound to its first echo, within the limits of a pulse. */
static double echo_free_samples(const UrSetup *setup, const UrPairReport *report)
{
    g_autoptr(GArray) images = ur_images(setup->room.size, setup->speakers[report->speaker],
                                         setup->microphones[report->microphone], 1);
    const UrImage *direct = &g_array_index(images, UrImage, 0), *echo = direct + 1;
    const double gap = (echo->distance - direct->distance) / setup->room.speed;
    return MAX(MIN_SAMPLES, CLAMP(gap, SHORTEST_S, LONGEST_S) * setup->sampling.rate);
}

/* Half of a Tukey window: `share` is 0 at the peak, and 1 at the end. */
static double fade(double share)
{
    return 0.5 - 0.5 * cos(G_PI * CLAMP((1 - share) / FADE, 0, 1));
}

/* The mean of the direct sounds, each counting only until its own first echo. */
static UrSignals *estimate_pulse(const UrRecordings *recordings, const UrSetup *setup, size_t *lead)
{
    const size_t after = MAX(MIN_SAMPLES, (size_t)(LONGEST_S * setup->sampling.rate));
    UrSignals *pulse = NULL;
    g_autofree double *weights = NULL;
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        if (!recordings->present[pair])
            continue;
        const UrPairReport *report = &recordings->pairs[pair];
        const UrSignals *excerpt = report->take->excerpt;
        *lead = report->take->excerpt_lead;
        if (!pulse) {
            pulse = ur_signals_new(1, *lead + after, setup->sampling.rate);
            weights = g_new0(double, pulse->length);
        }
        const double sign = (report->factor < 0) != report->looks_reversed ? -1 : 1;
        const double scale = sign / sqrt(ur_direct_energy(excerpt, 0, *lead));
        const double echo_free = echo_free_samples(setup, report);
        for (size_t n = 0; n < pulse->length; n++) {
            const double time = (double)n - (double)*lead;
            const double weight = fade(time < 0 ? -time / (double)*lead : time / echo_free);
            pulse->samples[n] += (float)(weight * scale * excerpt->samples[n]);
            weights[n] += weight;
        }
    }
    g_assert(pulse);
    for (size_t n = 0; n < pulse->length; n++)
        pulse->samples[n] /= (float)MAX(weights[n], 1);
    return pulse;
}

/* From the first pair whose shots were fired in several directions, if there is one. */
static UrDirectivity directivity_of_shots(const UrRecordings *recordings, const UrSetup *setup)
{
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        const UrTake *take = report->take;
        if (!recordings->present[pair] || take->used_count < MIN_ANGLES)
            continue;
        g_autofree double *angles = g_new0(double, take->shot_count);
        for (size_t i = 0; i < take->shot_count; i++)
            angles[i] = take->shots[i].used ? take->shots[i].angle : NAN;
        UrDirectivity found =
            gather_by_angle(UR_PULSES_SHOTS, take->shot_excerpts, take->excerpt_lead,
                            take->excerpt_lead + (size_t)echo_free_samples(setup, report), angles);
        if (found.count >= MIN_ANGLES)
            return found;
        ur_directivity_clear(&found);
    }
    return (UrDirectivity){UR_PULSES_NONE};
}

static UrSignals *mean_of_channels(const UrSignals *signals)
{
    UrSignals *mean = ur_signals_new(1, signals->length, signals->rate);
    for (size_t channel = 0; channel < signals->channels; channel++)
        for (size_t n = 0; n < signals->length; n++)
            mean->samples[n] += ur_signals_channel(signals, channel)[n] / (float)signals->channels;
    return mean;
}

void ur_find_pulse(UrRecordings *recordings, const UrSetup *setup, const UrSourcePulses *source)
{
    g_autoptr(UrSignals) pulse = NULL;
    recordings->pulse_estimated = !source->pulses;
    if (source->pulses) {
        recordings->directivity = gather_by_angle(UR_PULSES_LOADED, source->pulses, source->lead,
                                                  source->pulses->length, source->angles);
        recordings->pulse_lead = source->lead;
        pulse = mean_of_channels(recordings->directivity.pulses);
    } else {
        recordings->directivity = directivity_of_shots(recordings, setup);
        pulse = estimate_pulse(recordings, setup, &recordings->pulse_lead);
    }

    /* Where the latency is given, a little lateness in every pair is the source's own delay. */
    const double delay = ur_common_lateness(recordings) * setup->sampling.rate;
    const double peak = fabsf(pulse->samples[ur_peak_index(pulse->samples, pulse->length)]);
    recordings->pulse = ur_signals_new(1, pulse->length, setup->sampling.rate);
    ur_read_from(pulse->samples, pulse->length, -delay, 1 / MAX(peak, 1e-30),
                 recordings->pulse->samples, pulse->length);
}

void ur_directivity_clear(UrDirectivity *directivity)
{
    ur_signals_unref(directivity->pulses);
    g_free(directivity->angles);
    g_free(directivity->energies);
}
