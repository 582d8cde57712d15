/* A take: the average of one measurement's shots, with its spread and noise. It does not depend on
 * the geometry. */
#pragma once

#include "core/progress.h"
#include "recordings/microphone.h"
#include "recordings/noise.h"
#include "recordings/shot-reader.h"
#include "recordings/shots.h"

/* Immutable and shared by reference. Signals are at the scene's rate, with the files' own latency,
 * gain and polarity. */
typedef struct {
    size_t shot_count;
    UrShot *shots; /* one for each file */
    size_t used_count;
    char **warnings; /* translated sentences; NULL-terminated, never NULL */

    /* The rest is NULL or zero unless `used_count` > 0. */
    UrSignals *response; /* the shots' average; one channel */
    double direct;       /* its direct sound's peak, in samples */

    double start; /* s from the timing reference to its first sample, if the files say */

    /* The first 30 ms or so. In both, sample `excerpt_lead` is the direct sound's peak. */
    UrSignals *shot_excerpts; /* a channel for each shot, aligned; silent if it was unreadable */
    UrSignals *excerpt;       /* channel 0 is the average, and 1 the standard deviation about it */
    size_t excerpt_lead;
    double spread_db; /* there, the deviation's energy over the average's; NaN for one shot */

    UrNoiseSpectrum noise;
} UrTake;

/* Of the direct sound, in seconds after the timing reference. */
static inline double ur_take_arrival(const UrTake *take)
{
    return take->start + take->direct / take->response->rate;
}

/* Fails only past a limit or when cancelled. The shots are shifted only if `align_shots`.
 * `calibration` is the microphone's, or NULL. */
UrTake *ur_take_new(UrShotReader *reader, const UrMeasurement *measurement, bool align_shots,
                    const UrCurveFile *calibration, const UrProgress *progress, GError **error);

UR_DEFINE_SHARED(UrTake, ur_take)
