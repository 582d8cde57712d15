#include "study/result.h"

#include <string.h>

#include "core/fft.h"
#include "core/source-filter.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "scoring/local-error.h"
#include "study/memory-need.h"

static void clear(void *data)
{
    UrResult *result = data;
    ur_scene_free(result->scene);
    ur_signals_unref(result->responses);
    ur_signals_unref(result->inverse);
    ur_signals_unref(result->filters);
    ur_truth_unref(result->truth);
    ur_room_paths_unref(result->room);
    for (size_t row = 0; row < result->row_count + result->outside_count; row++) {
        ur_row_curves_clear(&result->curves[row]);
        ur_trial_unref(&result->trials[row]);
    }
    g_free(result->curves);
    g_free(result->trials);
    g_free(result->scores);
    g_strfreev(result->warnings);
}

UrResult *ur_result_new_unscored(const UrScene *scene, const UrSignals *filters,
                                 const UrTruth *truth, const UrRoomPaths *room)
{
    UrResult *result = ur_shared_new(sizeof *result, clear);
    result->scene = ur_scene_copy(scene);
    result->filters = ur_signals_ref(filters);
    result->truth = ur_truth_ref(truth);
    result->room = room ? ur_room_paths_ref(room)
                        : ur_room_paths_new(truth->responses, filters->length,
                                            !ur_scene_is_large(scene), NULL);
    return result;
}

UrResult *ur_result_new(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                        const UrRoomPaths *room)
{
    UrResult *result = ur_result_new_unscored(scene, filters, truth, room);
    const UrTrial trial = {filters, truth, result->room};
    result->scores =
        ur_score_trial(&trial, &scene->scoring, ur_scene_mode(scene), ur_scene_delay_samples(scene),
                       &result->row_count, &result->curves);
    result->trials = g_new(UrTrial, result->row_count);
    for (size_t row = 0; row < result->row_count; row++)
        result->trials[row] = ur_trial_ref(&trial);
    return result;
}

int ur_result_find_row(const UrResult *result, size_t speaker, size_t microphone)
{
    int predicted = -1;
    for (size_t row = 0; row < result->row_count + result->outside_count; row++) {
        const UrScore *score = &result->scores[row];
        if (score->speaker >= 0 && score->speaker != (int)speaker)
            continue;
        if (score->microphone == (int)microphone)
            return (int)row;
        if (score->basis == UR_BASIS_PREDICTED && predicted < 0)
            predicted = (int)row;
    }
    return predicted;
}

UrSignals *ur_result_model_with_pulse(const UrResult *result, size_t speaker, size_t microphone)
{
    const UrTruth *truth = result->truth;
    const float *model = ur_signals_at(result->responses, microphone, speaker);
    size_t length = result->responses->length;
    g_autofree float *convolved = NULL;
    if (truth->pulse) {
        convolved = g_new(float, length + truth->pulse->length);
        ur_convolve(model, length, truth->pulse->samples, truth->pulse->length, convolved);
        model = convolved;
        length += MIN(truth->pulse_lead, truth->pulse->length - 1);
    }

    g_autoptr(UrSignals) aligned =
        ur_signals_new(1, truth->responses->length, truth->responses->rate);
    const size_t early = truth->pulse ? truth->pulse_lead : 0;
    const size_t from = early - MIN(early, truth->lead), to = truth->lead - MIN(early, truth->lead);
    if (from < length)
        memcpy(aligned->samples + to, model + from,
               MIN(length - from, aligned->length - truth->lead - to) * sizeof *model);
    ur_limit_to_band(result->scene->scoring.band, aligned->rate, aligned->samples, aligned->length);
    /* The pulse of a recording holds the source's filter already. */
    return truth->recordings ? ur_signals_ref(aligned)
                             : ur_source_apply(&result->scene->learned.source, aligned);
}

UrCurve ur_result_local_error(const UrResult *result, size_t speaker, size_t microphone,
                              const UrSignals *model, double interval)
{
    const UrTruth *truth = result->truth;
    const float *samples = ur_signals_at(truth->responses, microphone, speaker);
    const size_t length = MIN(model->length - 2 * truth->lead, result->responses->length);
    return ur_local_error(model->samples + truth->lead, samples + truth->lead, length, model->rate,
                          interval);
}
