#include "sweeps/recorded.h"

#include <string.h>

#include "acoustics/excerpt.h"
#include "acoustics/preparation.h"
#include "sweeps/channels.h"
#include "sweeps/damage.h"
#include "sweeps/dispersion.h"
#include "sweeps/estimate.h"
#include "sweeps/timing.h"

#define TRACK_REACH_S 0.25 /* within which a track foretells the peak */
#define SAME_GROWTH 0.05
#define MAX_CLOCK_ERROR 1e-3 /* more than this is another sweep */
#define LEAST_CLOCK_ERROR 2e-6
#define LEAST_CLOCK_TOP_HZ 3000.0
#define SHARPER 1.5 /* an estimate must be, to replace the excitation that was given */

UrSignals *ur_recorded_divide(const UrRecorded *recorded, size_t channel)
{
    const UrSignals *signals = recorded->signals, *single = recorded->played.single;
    return ur_divide(ur_signals_channel(signals, channel), signals->length, single->samples,
                     single->length, signals->rate);
}

static void replace(UrSignals **place, UrSignals *signals)
{
    ur_signals_unref(*place);
    *place = signals;
}

static bool track_agrees(const UrRecorded *recorded)
{
    const UrSweepLaw *heard = &recorded->track.law, *played = &recorded->played.law;
    return recorded->track.count > 0 && recorded->played.is_sweep &&
           heard->is_linear == played->is_linear &&
           fabs(heard->growth / played->growth - 1) < SAME_GROWTH;
}

/* Divides, and finds each sweep's peak near its track. So a harmonic is never taken for it. */
static void locate(UrRecorded *recorded)
{
    replace(&recorded->quotient, ur_recorded_divide(recorded, recorded->channel));
    const UrSignals *quotient = recorded->quotient;
    const UrSweepTrack *track = &recorded->track;
    const UrPlayed *played = &recorded->played;
    const gint64 zero = ur_recorded_index(recorded, 0);
    recorded->count = 1;
    recorded->lags[0] = (gint64)ur_peak_index(quotient->samples, quotient->length) - zero;
    if (!track_agrees(recorded))
        return;

    const double hz = track->law.high_hz / 3;
    const double offset =
        ur_sweep_time(&track->law, hz) - ur_sweep_time(&played->law, hz) - played->origin;
    const double reach =
        played->law.is_linear ? TRACK_REACH_S : MIN(TRACK_REACH_S, played->law.growth / 2);
    const gint64 apart = (gint64)(played->sweeps[0].end - played->sweeps[0].begin) * 3 / 4;
    recorded->count = 0;
    for (size_t i = 0; i < track->count; i++) {
        const gint64 foretold = zero + llround((track->origins[i] + offset) * quotient->rate);
        const gint64 lag =
            ur_peak_near(quotient, 0, foretold, (size_t)(reach * quotient->rate)) - zero;
        if (recorded->count == 0 || lag - recorded->lags[recorded->count - 1] > apart)
            recorded->lags[recorded->count++] = lag;
    }
}

/* How much longer the sweep is in the recording, as a share; 0 unless beyond doubt. */
static double stretch_by_dispersion(const UrRecorded *recorded, int loopback)
{
    UrSweepLaw law = recorded->played.law;
    if (track_agrees(recorded))
        law.high_hz = MIN(law.high_hz, recorded->track.law.high_hz);
    if (law.high_hz < LEAST_CLOCK_TOP_HZ)
        return 0;
    g_autoptr(UrSignals) quotient = loopback >= 0 ? ur_recorded_divide(recorded, (size_t)loopback)
                                                  : ur_signals_ref(recorded->quotient);
    const size_t peak = ur_peak_index(quotient->samples, quotient->length);
    const UrDispersion found = ur_find_dispersion(quotient, (gint64)peak, &law);
    if (!(fabs(found.error) > found.doubt))
        return 0;
    /* A slower linear sweep is also a lower one. */
    return found.error / law.growth / (law.is_linear ? 2 : 1);
}

/* The share of the energy that the peak holds. */
static double sharpness(const UrSignals *quotient)
{
    const double peak = quotient->samples[ur_peak_index(quotient->samples, quotient->length)];
    return peak * peak / ur_energy(quotient->samples, quotient->length);
}

static UrSignals *estimate_sweep(const UrRecorded *recorded)
{
    const UrSignals *shared = recorded->estimate;
    g_auto(UrRecorded) trial = {ur_signals_ref(recorded->signals), recorded->channel,
                                .track = recorded->track};
    if (shared && shared->rate == trial.signals->rate && ur_played_init(&trial.played, shared) &&
        track_agrees(&trial) && trial.track.law.high_hz < 2 * trial.played.law.high_hz) {
        locate(&trial);
        if (fabs(stretch_by_dispersion(&trial, -1)) < MAX_CLOCK_ERROR / 4)
            return ur_signals_ref(shared);
    }
    return ur_estimate_sweep(recorded->signals, recorded->channel, &recorded->track);
}

/* With `to_beat`, the excitation stays unless the estimate gives a sharper response. */
static bool use_estimate(UrRecorded *recorded, const UrSignals *to_beat, UrSweepResponses *findings)
{
    const UrSignals *signals = recorded->signals;
    g_autoptr(UrSignals) sweep = estimate_sweep(recorded);
    if (to_beat) {
        g_autoptr(UrSignals) quotient =
            ur_divide(ur_signals_channel(signals, recorded->channel), signals->length,
                      sweep->samples, sweep->length, sweep->rate);
        if (!(sharpness(quotient) > SHARPER * sharpness(to_beat)))
            return false;
    }
    ur_played_clear(&recorded->played);
    ur_played_init(&recorded->played, sweep);
    findings->divisor = to_beat ? UR_DIVISOR_REPLACED : UR_DIVISOR_ESTIMATED;
    findings->estimate = g_steal_pointer(&sweep);
    locate(recorded);
    return true;
}

static void take_out(UrRecorded *recorded, size_t first, size_t count)
{
    const size_t length = recorded->signals->length - count;
    UrSignals *shorter = ur_excerpt(recorded->signals, 0, length);
    for (size_t c = 0; c < shorter->channels; c++)
        memcpy(ur_signals_channel(shorter, c) + first,
               ur_signals_channel(recorded->signals, c) + first + count,
               (length - first) * sizeof *shorter->samples);
    replace(&recorded->signals, shorter);
}

/* For a sweep from `begin` to `end` seconds. Its ends may jump by themselves, and are left out. */
static void check_continuity(UrRecorded *recorded, double begin, double end,
                             UrSweepResponses *findings)
{
    const int rate = recorded->signals->rate;
    size_t from = (size_t)(MAX(begin + (end - begin) / 20, 0) * rate);
    while (findings->jump_count < UR_MAX_JUMPS) {
        const float *samples = ur_signals_channel(recorded->signals, recorded->channel);
        const size_t length = recorded->signals->length;
        const size_t to =
            (size_t)CLAMP((end - 0.03) * rate - (double)findings->repeated, 0, (double)length);
        const size_t jump = ur_find_jump(samples, from, to);
        if (jump == 0)
            return;
        size_t first = 0;
        const size_t repeated = ur_count_repeated(samples, length, jump, &first);
        if (repeated > 0)
            take_out(recorded, first, repeated);
        else
            findings->jumps[findings->jump_count++] = (double)(jump + findings->repeated) / rate;
        findings->repeated += repeated;
        from = repeated > 0 ? from : jump + (size_t)rate / 20;
    }
}

static void check_samples(UrRecorded *recorded, UrSweepResponses *findings)
{
    const UrSignals *signals = recorded->signals;
    for (size_t c = 0; c < (findings->has_equal_channels ? 1 : signals->channels); c++)
        findings->clipped += ur_count_clipped(ur_signals_channel(signals, c), signals->length);
    const UrSweepLaw *law = &recorded->track.law;
    for (size_t i = 0; i < recorded->track.count && findings->clipped == 0; i++)
        check_continuity(recorded, recorded->track.origins[i] + ur_sweep_time(law, law->low_hz),
                         recorded->track.origins[i] + ur_sweep_time(law, law->high_hz), findings);
}

/* A recorder's constant offset would come out of the division as a rumble that hides the decay. */
static void remove_offsets(UrRecorded *recorded)
{
    const size_t length = recorded->signals->length;
    replace(&recorded->signals, ur_excerpt(recorded->signals, 0, length));
    for (size_t c = 0; c < recorded->signals->channels; c++) {
        float *samples = ur_signals_channel(recorded->signals, c);
        const float offset = (float)ur_find_offset(samples, length);
        for (size_t n = 0; n < length; n++)
            samples[n] -= offset;
    }
}

/* A long gap breaks the track, which then covers only the part on one side of it. */
static bool has_broken_track(const UrRecorded *recorded)
{
    const UrSweepLaw *heard = &recorded->track.law, *played = &recorded->played.law;
    return track_agrees(recorded) &&
           (heard->high_hz < played->high_hz / 1.25 || heard->low_hz > 2 * played->low_hz);
}

static void check_beyond_track(UrRecorded *recorded, UrSweepResponses *findings)
{
    const UrSound *sound = &recorded->played.sweeps[0];
    const double rate = recorded->signals->rate;
    for (size_t i = 0; i < recorded->count; i++)
        if (findings->clipped + findings->repeated + findings->jump_count == 0)
            check_continuity(recorded, (double)(recorded->lags[i] + (gint64)sound->begin) / rate,
                             (double)(recorded->lags[i] + (gint64)sound->end) / rate -
                                 TRACK_REACH_S / 4,
                             findings);
    if (findings->repeated > 0)
        locate(recorded);
}

/* Whether the excitation is the one that was played, and on the recorder's clock. */
static void check_pace(UrRecorded *recorded, UrSweepResponses *findings)
{
    const bool was_heard = recorded->track.count > 0;
    if (was_heard && !track_agrees(recorded) &&
        use_estimate(recorded, recorded->quotient, findings))
        return;
    /* A jump would pass for another clock. */
    if (!recorded->played.is_sweep || findings->jump_count > 0)
        return;
    double stretch = ur_stretch_by_chirps(recorded);
    if (!(fabs(stretch) < MAX_CLOCK_ERROR))
        stretch = stretch_by_dispersion(recorded, findings->loopback);
    const bool is_other = fabs(stretch) > MAX_CLOCK_ERROR;
    if (is_other && was_heard && use_estimate(recorded, recorded->quotient, findings))
        return;
    if (has_broken_track(recorded))
        check_beyond_track(recorded, findings);
    if (!is_other && fabs(stretch) > LEAST_CLOCK_ERROR && findings->jump_count == 0) {
        findings->clock_ppm = 1e6 * stretch;
        replace(&recorded->signals, ur_read_at_pace(recorded->signals, 1 + stretch));
        locate(recorded);
    }
}

static size_t loudest_microphone(const UrSignals *recording, int loopback)
{
    size_t loudest = 0;
    double most = -1;
    for (size_t c = 0; c < recording->channels; c++) {
        const double energy = ur_energy(ur_signals_channel(recording, c), recording->length);
        if ((int)c != loopback && energy > most) {
            most = energy;
            loudest = c;
        }
    }
    return loudest;
}

UrDeconvolveStatus ur_recorded_init(UrRecorded *recorded, const UrSignals *recording,
                                    const UrSignals *excitation, const UrSignals *estimate,
                                    UrSweepResponses *findings)
{
    *recorded = (UrRecorded){ur_signals_ref(recording), .estimate = estimate};
    if (!ur_find_loudest(recording, &recorded->channel))
        return UR_DECONVOLVE_BAD_RECORDING;
    findings->has_equal_channels = ur_channels_are_equal(recording);
    findings->loopback = ur_find_loopback(recording);
    recorded->channel = loudest_microphone(recording, findings->loopback);
    const bool has_sweep = ur_track_sweeps(ur_signals_channel(recording, recorded->channel),
                                           recording->length, recording->rate, &recorded->track);
    check_samples(recorded, findings);
    if (has_sweep)
        remove_offsets(recorded);

    g_autoptr(UrSignals) loopback = NULL;
    if (findings->loopback >= 0 && (!excitation || excitation == recording)) {
        excitation = loopback = ur_excerpt_channel(recorded->signals, (size_t)findings->loopback, 0,
                                                   recorded->signals->length);
        findings->divisor = UR_DIVISOR_LOOPBACK;
    } else if (excitation == recording) {
        findings->divisor = UR_DIVISOR_ITSELF;
    } else if (!excitation) {
        return recorded->track.count > 0 && use_estimate(recorded, NULL, findings)
                   ? UR_DECONVOLVE_DONE
                   : UR_DECONVOLVE_NO_SWEEP;
    }
    if (!ur_played_init(&recorded->played, excitation))
        return UR_DECONVOLVE_BAD_EXCITATION;
    if (recorded->played.is_sweep || recorded->track.count > 0)
        locate(recorded);
    if (findings->divisor == UR_DIVISOR_GIVEN)
        check_pace(recorded, findings);
    return UR_DECONVOLVE_DONE;
}

void ur_recorded_clear(UrRecorded *recorded)
{
    g_clear_pointer(&recorded->signals, ur_signals_unref);
    g_clear_pointer(&recorded->quotient, ur_signals_unref);
    ur_played_clear(&recorded->played);
}
