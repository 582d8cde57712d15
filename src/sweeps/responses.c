#include "sweeps/responses.h"

#include <string.h>

#include "acoustics/excerpt.h"
#include "core/limits.h"
#include "sweeps/damage.h"
#include "sweeps/distortion.h"
#include "sweeps/timing.h"

#define LATENCY_SHARE 0.25   /* of a length; see UrSweepOptions */
#define HARMONIC_SHARE 0.02F /* of the peak: a weaker harmonic passes for no arrival */
#define REPEAT_LIKENESS 0.9

/* One sweep's part of the recording, from the lag `from` to the next sweep or other sound. */
static UrSignals *part_of(const UrRecorded *recorded, size_t sweep, gint64 from,
                          double *interruption)
{
    const UrSignals *signals = recorded->signals;
    const UrSound *sound = &recorded->played.sweeps[0];
    gint64 to = (gint64)signals->length;
    if (sweep + 1 < recorded->count)
        to = CLAMP(recorded->lags[sweep + 1] + (gint64)sound->begin, 0, to);
    const gint64 begin = CLAMP(recorded->lags[sweep] + (gint64)sound->begin, 0, to);
    const gint64 end = CLAMP(recorded->lags[sweep] + (gint64)sound->end, 0, to);
    const gint64 other =
        (gint64)ur_find_interruption(ur_signals_channel(signals, recorded->channel), (size_t)to,
                                     (size_t)begin, (size_t)end, signals->rate);
    /* The next sweep may set in a little ahead of its peak. */
    if (other < to - signals->rate / 10)
        *interruption = (double)(other - end) / signals->rate;
    return ur_excerpt(signals, from, (size_t)MAX(other - from, 1));
}

/* Silences the harmonics that lie between sample 0 and the response, if they are strong. */
static void clear_harmonics(UrSignals *responses, const UrSweepLaw *law, gint64 peak)
{
    const gint64 end = peak - llround(law->growth * G_LN2 / 2 * responses->rate);
    if (law->is_linear || end <= 0 || peak >= (gint64)responses->length)
        return;
    for (size_t c = 0; c < responses->channels; c++) {
        float *samples = ur_signals_channel(responses, c);
        const float loudest = fabsf(samples[ur_peak_index(samples, responses->length)]);
        if (fabsf(samples[ur_peak_index(samples, (size_t)end)]) > HARMONIC_SHARE * loudest)
            memset(samples, 0, (size_t)end * sizeof *samples);
    }
}

static bool repeats_the_last(const UrRecorded *recorded, size_t sweep)
{
    const size_t length = (size_t)recorded->signals->rate / 10;
    g_autoptr(UrSignals) last = ur_excerpt(
        recorded->quotient, ur_recorded_index(recorded, recorded->lags[sweep - 1]), length);
    g_autoptr(UrSignals) next =
        ur_excerpt(recorded->quotient, ur_recorded_index(recorded, recorded->lags[sweep]), length);
    /* Two loudspeakers of one make differ in their echoes, and not in their direct sound. The
     * treble would need aligning between samples, and is left out. */
    const UrButterworth filter = ur_butterworth_lowpass(2, MIN(2000, last->rate / 8.0), last->rate);
    ur_butterworth_apply(&filter, last->samples, length);
    ur_butterworth_apply(&filter, next->samples, length);
    const size_t direct = length / 20;
    double product = 0;
    for (size_t n = direct; n < length; n++)
        product += (double)last->samples[n] * next->samples[n];
    return product > REPEAT_LIKENESS * sqrt(ur_energy(last->samples + direct, length - direct) *
                                            ur_energy(next->samples + direct, length - direct));
}

/* The lag of the first response's sample 0. */
static gint64 first_start(const UrRecorded *recorded, const gint64 *zeros, double lead,
                          const UrSweepResponses *result)
{
    const int rate = recorded->signals->rate;
    gint64 earliest = G_MAXINT64;
    for (size_t i = 0; i < recorded->count; i++)
        earliest = MIN(earliest, recorded->lags[i] - zeros[i] + zeros[0]);
    if (!isnan(lead))
        return earliest - llround(lead * rate);
    /* An estimated sweep has no true start. */
    return result->estimate ? earliest - rate / 10 : 0;
}

/* An excitation may repeat its sweep for one loudspeaker, to lower the noise. */
static void average_series(const UrPlayed *played, UrSweepResponses *result)
{
    if (result->count != played->sweep_count || result->spacing != UR_SPACING_KNOWN)
        return;
    for (size_t i = 1; i < result->count; i++)
        if (!result->sweeps[i].is_repeat || played->sweeps[i].channel != played->sweeps[0].channel)
            return;
    UrSignals *mean = result->sweeps[0].deconvolved.responses;
    for (size_t i = 1; i < result->count; i++) {
        const UrSignals *next = result->sweeps[i].deconvolved.responses;
        mean->length = MIN(mean->length, next->length);
        for (size_t c = 0; c < mean->channels; c++) {
            float *sum = ur_signals_channel(mean, c);
            for (size_t n = 0; n < mean->length; n++)
                sum[n] += (ur_signals_channel(next, c)[n] - sum[n]) / (float)(i + 1);
        }
        ur_deconvolved_clear(&result->sweeps[i].deconvolved);
    }
    result->averaged = result->count;
    result->count = 1;
}

static UrDeconvolveStatus divide_sweeps(const UrRecorded *recorded, const UrSweepOptions *options,
                                        UrSweepResponses *result)
{
    const int rate = recorded->signals->rate;
    gint64 zeros[UR_MAX_SWEEPS];
    ur_time_sweeps(recorded, zeros, result);
    const gint64 start = first_start(recorded, zeros, options->lead, result) - zeros[0];
    result->start = (double)start / rate;
    /* A recording may lack either end of the sweep. */
    UrSweepLaw heard = result->law;
    heard.low_hz = MAX(heard.low_hz, recorded->track.law.low_hz);
    heard.high_hz = MIN(heard.high_hz, recorded->track.law.high_hz);
    result->is_unheard = recorded->track.count == 0;
    for (size_t i = 0; i < recorded->count; i++) {
        UrSweepResponse *sweep = &result->sweeps[result->count++];
        const gint64 from = zeros[i] + start, lag = recorded->lags[i];
        g_autoptr(UrSignals) part = part_of(recorded, i, from, &sweep->interruption);
        const UrDeconvolveStatus status =
            ur_deconvolve(part, recorded->played.single, NAN, options->progress, options->stage,
                          &sweep->deconvolved);
        if (status != UR_DECONVOLVE_DONE)
            return status;
        clear_harmonics(sweep->deconvolved.responses, &result->law,
                        lag - from + llround(sweep->deconvolved.added_delay * rate));
        ur_measure_distortion(recorded->quotient, ur_recorded_index(recorded, lag), &heard,
                              sweep->distortion);
        sweep->is_repeat = i > 0 && repeats_the_last(recorded, i);
    }
    average_series(&recorded->played, result);
    return UR_DECONVOLVE_DONE;
}

static bool set_length(UrDeconvolved *deconvolved, const UrSweepOptions *options,
                       UrSweepResponses *result)
{
    UrSignals *responses = deconvolved->responses;
    const bool outlasts = deconvolved->peak > LATENCY_SHARE * options->length;
    const double seconds = !isnan(options->decay) ? deconvolved->peak + options->decay
                                                  : options->length + outlasts * deconvolved->peak;
    if (isnan(seconds))
        return true;
    const double length = MAX(round(seconds * responses->rate), 1);
    if (length * (double)responses->channels > UR_MAX_TOTAL_SAMPLES)
        return false;
    result->outlasts_length |= outlasts;
    deconvolved->responses = ur_excerpt(responses, 0, (size_t)length);
    ur_signals_unref(responses);
    return true;
}

UrDeconvolveStatus ur_sweep_responses(const UrSignals *recording, const UrSignals *excitation,
                                      const UrSweepOptions *options, UrSweepResponses *result)
{
    *result = (UrSweepResponses){.loopback = -1};
    for (size_t i = 0; i < UR_MAX_SWEEPS; i++) {
        result->sweeps[i].interruption = NAN;
        for (size_t band = 0; band < UR_BAND_COUNT; band++)
            result->sweeps[i].distortion[band] = NAN;
    }
    g_auto(UrRecorded) recorded = {0};
    UrDeconvolveStatus status =
        ur_recorded_init(&recorded, recording, excitation, options->estimate, result);
    result->is_sweep = recorded.played.is_sweep;
    result->law = recorded.played.law;
    if (status == UR_DECONVOLVE_DONE && result->is_sweep)
        status = divide_sweeps(&recorded, options, result);
    else if (status == UR_DECONVOLVE_DONE)
        status = ur_deconvolve(recorded.signals, recorded.played.single, NAN, options->progress,
                               options->stage, &result->sweeps[result->count++].deconvolved);
    for (size_t i = 0; i < result->count && status == UR_DECONVOLVE_DONE; i++)
        if (!set_length(&result->sweeps[i].deconvolved, options, result))
            status = UR_DECONVOLVE_TOO_LONG;
    if (status != UR_DECONVOLVE_DONE)
        ur_sweep_responses_clear(result);
    return status;
}

void ur_sweep_responses_clear(UrSweepResponses *result)
{
    for (size_t i = 0; i < result->count; i++)
        ur_deconvolved_clear(&result->sweeps[i].deconvolved);
    g_clear_pointer(&result->estimate, ur_signals_unref);
    result->count = 0;
}
