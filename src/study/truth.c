#include "study/truth.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/butterworth.h"
#include "core/parallel.h"
#include "scene/derived.h"

enum { BAND_ORDER = 3 };

size_t ur_band_lead(const UrScene *scene)
{
    return isnan(scene->band[0]) ? 0 : (size_t)scene->rate / 10;
}

void ur_limit_to_band(const UrScene *scene, float *samples, size_t length)
{
    if (isnan(scene->band[0]))
        return;
    const UrButterworth filter =
        scene->band[1] < 0.499 * scene->rate
            ? ur_butterworth_bandpass(BAND_ORDER, scene->band[0], scene->band[1], scene->rate)
            : ur_butterworth_highpass(BAND_ORDER, scene->band[0], scene->rate);
    ur_butterworth_apply(&filter, samples, length);
    ur_butterworth_apply_backward(&filter, samples, length);
}

typedef struct {
    const UrScene *scene;
    const UrSignals *whole;
    const UrTruth *truth;
} Limiting;

static void limit_channel(size_t channel, void *data)
{
    const Limiting *job = data;
    float *samples = ur_signals_channel(job->truth->responses, channel);
    memcpy(samples + job->truth->lead, ur_signals_channel(job->whole, channel),
           job->whole->length * sizeof *samples);
    ur_limit_to_band(job->scene, samples, job->truth->responses->length);
}

UrTruth *ur_truth_new(const UrScene *scene, UrAgainst against, const UrSignals *responses,
                      const UrRecordings *recordings)
{
    const size_t speakers = scene->speaker_count, pairs = responses->channels;
    g_assert(responses->inputs == speakers && responses->outputs == scene->microphone_count);
    UrTruth *truth = g_new0(UrTruth, 1);
    atomic_init(&truth->references, 1);
    truth->against = against;
    truth->present = g_new(bool, pairs);
    truth->arrivals = g_new(double, pairs);
    for (size_t pair = 0; pair < pairs; pair++) {
        truth->present[pair] = !recordings || recordings->present[pair];
        truth->arrivals[pair] = ur_scene_arrival(scene, pair % speakers, pair / speakers);
    }
    if (recordings) {
        truth->recordings = ur_recordings_ref(recordings);
        truth->pulse = ur_signals_ref(recordings->pulse);
        truth->pulse_lead = recordings->pulse_lead;
    }
    truth->lead = ur_band_lead(scene);
    if (truth->lead == 0) {
        truth->responses = ur_signals_ref(responses);
    } else {
        truth->responses =
            ur_signals_new_matrix(responses->outputs, responses->inputs,
                                  responses->length + 2 * truth->lead, responses->rate);
        ur_parallel_for(pairs, limit_channel, &(Limiting){scene, responses, truth});
    }
    return truth;
}

UrTruth *ur_truth_ref(const UrTruth *truth)
{
    UrTruth *shared = (UrTruth *)truth;
    if (shared)
        atomic_fetch_add(&shared->references, 1);
    return shared;
}

void ur_truth_unref(UrTruth *truth)
{
    if (!truth || atomic_fetch_sub(&truth->references, 1) != 1)
        return;
    ur_signals_unref(truth->responses);
    ur_signals_unref(truth->pulse);
    g_clear_pointer(&truth->recordings, ur_recordings_unref);
    g_free(truth->present);
    g_free(truth->arrivals);
    g_free(truth);
}

const char *ur_against_word(UrAgainst against)
{
    return against == UR_AGAINST_MEASURED ? "measured"
           : against == UR_AGAINST_MODEL  ? "model"
                                          : "synthetic";
}

const char *ur_against_label(UrAgainst against)
{
    return against == UR_AGAINST_MEASURED ? _("measured")
           : against == UR_AGAINST_MODEL  ? _("the model itself")
                                          : _("synthetic stand-in");
}
