#include "playback/binaural.h"

#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/routing.h"
#include "study/request.h"

/* The head of the listener `preferred` if there is one, and otherwise the first. */
static bool find_listening_head(const UrScene *scene, size_t preferred, size_t ears[2])
{
    const UrPointKind kind = ur_scene_listening_kind(scene);
    const size_t count = ur_scene_has_listeners(scene) ? ur_scene_point_count(scene, kind) : 0;
    bool found = preferred < count && ur_scene_find_ears(scene, kind, preferred, ears);
    for (size_t i = 0; i < count && !found; i++)
        found = ur_scene_find_ears(scene, kind, i, ears);
    return found;
}

bool ur_can_hear_binaurally(const UrScene *scene, size_t microphone)
{
    size_t ears[2];
    return ur_scene_find_ears(scene, UR_MICROPHONE, microphone, ears) ||
           find_listening_head(scene, 0, ears);
}

UrHearing ur_hearing_of_row(const UrResult *result, size_t row)
{
    return (UrHearing){
        ur_trial_ref(&result->trials[row]), result->scores[row], 1, {result->scores[row].output}};
}

void ur_hearing_clear(UrHearing *hearing)
{
    ur_trial_unref(&hearing->trial);
}

static bool has_recorded_ears(const UrHearing *hearing, const UrScene *scene, size_t ears[2])
{
    const UrScore *row = &hearing->row;
    const UrTruth *truth = hearing->trial.truth;
    if (row->microphone < 0 ||
        !ur_scene_find_ears(scene, UR_MICROPHONE, (size_t)row->microphone, ears))
        return false;
    const size_t other = ears[ears[0] == row->output];
    for (size_t s = 0; s < truth->responses->inputs; s++)
        if ((!row->is_alone || s == row->plain) &&
            truth->present[ur_signals_index(truth->responses, row->output, s)] &&
            !truth->present[ur_signals_index(truth->responses, other, s)])
            return false;
    return true;
}

/* One seed gives the two ears the coherence of a diffuse field. NULL if it is cancelled. */
static UrTruth *draw_ears(const UrScene *scene, const UrRequest *request, const void *prepared,
                          const size_t ears[2])
{
    UrSetup setup = request->setup;
    setup.microphone_count = 2;
    g_autoptr(UrSignals) both = NULL;
    for (size_t ear = 0; ear < 2; ear++) {
        const UrListeningBall *listener = &request->routing.listeners[ears[ear]];
        setup.microphones[ear] = listener->position;
        setup.microphone_patterns[ear] = listener->pattern;
        g_autoptr(UrSignals) drawn = ur_scene_inverse(scene)->for_listeners->draw(
            &request->input, prepared, listener->position, &listener->pattern, 0);
        if (!drawn)
            return NULL;
        both = both ? both : ur_signals_new_matrix(2, drawn->channels, drawn->length, drawn->rate);
        for (size_t s = 0; s < drawn->channels; s++)
            memcpy(ur_signals_at(both, ear, s), ur_signals_channel(drawn, s),
                   drawn->length * sizeof(float));
    }
    return ur_truth_new(both, NULL, &setup, scene->scoring.band);
}

static bool predict_ears(UrHearing *hearing, const UrScene *scene, const size_t ears[2],
                         UrPipeline *pipeline, const UrProgress *progress, GError **error)
{
    g_autofree UrRequest *request = g_new(UrRequest, 1);
    g_autoptr(UrSignals) filters = ur_pipeline_filters(pipeline, scene, progress, error);
    void *prepared = filters && ur_request_init(request, scene, progress, error)
                         ? ur_pipeline_prepared(pipeline, scene, progress, error)
                         : NULL;
    if (!prepared)
        return false;
    const UrRouting *routing = &request->routing;
    UrScore row = {.microphone = -1, .basis = UR_BASIS_PREDICTED, .input = hearing->row.input};
    if (!routing->is_for_speakers && row.input != ears[1])
        row.input = ears[0];
    row.plain = routing->own_speakers[row.input];
    row.due = ur_scene_inverse(scene)->for_listeners->due(&request->input, prepared, row.input,
                                                          routing->listeners[ears[0]].position);
    g_autoptr(UrTruth) truth = draw_ears(scene, request, prepared, ears);
    ur_shared_unref(prepared);
    if (!truth)
        return !g_cancellable_set_error_if_cancelled(progress->cancellable, error);
    g_autoptr(UrRoomPaths) room = ur_room_paths_new(truth->responses, filters->length, true, NULL);
    ur_hearing_clear(hearing);
    *hearing = (UrHearing){ur_trial_ref(&(UrTrial){filters, truth, room}), row, 2, {0, 1}};
    return true;
}

bool ur_hearing_add_head(UrHearing *hearing, const UrScene *scene, UrPipeline *pipeline,
                         const UrProgress *progress, GError **error)
{
    size_t ears[2];
    if (has_recorded_ears(hearing, scene, ears)) {
        hearing->output_count = 2;
        memcpy(hearing->outputs, ears, sizeof ears);
        return true;
    }
    return !find_listening_head(scene, (size_t)MAX(hearing->row.listener, 0), ears) ||
           predict_ears(hearing, scene, ears, pipeline, progress, error);
}
