#include "study/stages.h"

#include <glib/gi18n.h>

#include "core/source-filter.h"
#include "patterns/load.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "study/listener-rows.h"
#include "study/request.h"
#include "study/stand-in.h"
#include "study/warnings.h"

static void *simulate(UrStage stage, const UrStageValues *values, const UrProgress *progress,
                      GError **error)
{
    UrSetup setup;
    if (!ur_setup_load(values->scene, &setup, error))
        return NULL;
    const UrSimulated *before = ur_stage_value(values, stage);
    if (stage == UR_STAGE_MODEL)
        return ur_simulated_new(&setup, before, NULL, NULL, progress);
    const UrStandIn *stand_in = &values->scene->stand_in;
    const UrSetup perturbed = ur_stand_in_setup(stand_in, &setup);
    return ur_simulated_new(&perturbed, before, ur_stand_in_finish, stand_in, progress);
}

static void *prepare(const UrStageValues *values, UrInverseInput *input)
{
    const unsigned reads = ur_stage_inputs(values->scene, UR_STAGE_PREPARE);
    const UrSimulated *model = ur_stage_value(values, UR_STAGE_MODEL);
    const UrSimulated *stand_in = ur_stage_value(values, UR_STAGE_STAND_IN);
    const UrRecordings *recordings = ur_stage_value(values, UR_STAGE_RECORDINGS);
    g_autoptr(UrSignals) synthetic =
        reads & UR_STAGE_STAND_IN ? ur_source_apply(&input->learned->source, stand_in->responses)
                                  : NULL;
    input->model = reads & UR_STAGE_MODEL ? model->responses : NULL;
    input->recordings = reads & UR_STAGE_RECORDINGS ? recordings->responses : synthetic;
    input->present = reads & UR_STAGE_RECORDINGS ? recordings->present : NULL;
    return ur_scene_inverse(values->scene)->prepare(input);
}

static void *invert(UrStage stage, const UrStageValues *values, const UrProgress *progress,
                    GError **error)
{
    UrRequest request;
    if (!ur_progress_step(progress, 0.1 + 0.2 * ur_stage_index(stage / UR_STAGE_PREPARE),
                          _("Making the filters"), error) ||
        !ur_request_init(&request, values->scene, progress, error))
        return NULL;
    if (stage == UR_STAGE_PREPARE)
        return prepare(values, &request.input);
    const UrInverse *inverse = ur_scene_inverse(values->scene);
    void *before = ur_stage_value(values, stage >> 1);
    request.input.overwrite = !values->keeps_stages && ur_shared_is_sole(before);
    if (stage == UR_STAGE_FILTERS)
        return inverse->finish(&request.input, before);
    return inverse->solve ? inverse->solve(&request.input, before) : ur_shared_ref(before);
}

static UrTruth *find_truth(const UrStageValues *values)
{
    const UrScene *scene = values->scene;
    const UrStage origin = ur_stage_inputs(scene, UR_STAGE_TRUTH);
    const UrSetup setup = ur_scene_setup(scene);
    if (origin == UR_STAGE_RECORDINGS)
        return ur_truth_of_recordings(ur_stage_value(values, origin), &setup, &scene->scoring);
    return ur_truth_of_simulation(ur_stage_value(values, origin),
                                  origin == UR_STAGE_STAND_IN ? &scene->stand_in : NULL,
                                  &scene->learned.source, &scene->scoring);
}

static UrRoomPaths *transform_truth(const UrStageValues *values)
{
    const UrTruth *truth = ur_stage_value(values, UR_STAGE_TRUTH);
    return ur_room_paths_new(truth->responses, ur_scene_filter_length(values->scene),
                             values->keeps_stages, ur_stage_value(values, UR_STAGE_TRUTH_SPECTRA));
}

static bool is_fitted(const UrScene *scene, size_t speaker, size_t microphone)
{
    const UrMeasurement *measurement = ur_scene_find_measurement(scene, speaker, microphone);
    return measurement && measurement->is_fitted;
}

/* A design for listeners plays every loudspeaker into a row's microphone. */
static bool has_fit_seen(const UrScene *scene, const UrScore *row)
{
    bool has_seen = false;
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
        if (speaker == row->plain || ur_scene_has_listeners(scene))
            has_seen |= is_fitted(scene, speaker, row->output);
    return has_seen;
}

/* Where the filters come from a model that calibration fitted to a row's own recordings. */
static void mark_fitted_rows(UrResult *result)
{
    const UrScene *scene = result->scene;
    if (!result->truth->recordings || ur_scene_knowledge(scene) == UR_KNOWLEDGE_RECORDINGS)
        return;
    for (size_t row = 0; row < result->row_count + result->outside_count; row++) {
        UrScore *score = &result->scores[row];
        if (score->basis != UR_BASIS_PREDICTED && has_fit_seen(scene, score))
            score->basis = UR_BASIS_FITTED;
    }
}

static UrResult *score(UrStage stage, const UrStageValues *values, const UrProgress *progress,
                       GError **error)
{
    const UrScene *scene = values->scene;
    const UrInverse *inverse = ur_scene_inverse(scene);
    UrRequest request;
    if (!ur_progress_step(progress, 0.7, _("Scoring"), error) ||
        !ur_request_init(&request, values->scene, progress, error))
        return NULL;
    g_autoptr(UrResult) result = (inverse->for_listeners ? ur_result_new_unscored : ur_result_new)(
        scene, ur_stage_value(values, UR_STAGE_FILTERS), ur_stage_value(values, UR_STAGE_TRUTH),
        ur_stage_value(values, UR_STAGE_TRUTH_SPECTRA));
    if (inverse->for_listeners &&
        !ur_result_score_listeners(result, &request.input, ur_stage_value(values, UR_STAGE_PREPARE),
                                   stage == UR_STAGE_PREVIEW))
        return NULL;
    const UrSimulated *model = ur_stage_value(values, UR_STAGE_MODEL);
    result->responses = ur_signals_ref(model->responses);
    result->inverse =
        inverse->solve ? ur_signals_ref(ur_stage_value(values, UR_STAGE_SOLVE)) : NULL;
    mark_fitted_rows(result);
    result->warnings = ur_result_list_warnings(result);
    return g_steal_pointer(&result);
}

static void *compute(UrStage stage, UrStageValues *values, const UrProgress *progress,
                     GError **error)
{
    switch (stage) {
    case UR_STAGE_MODEL:
    case UR_STAGE_STAND_IN:
        return simulate(stage, values, progress, error);
    case UR_STAGE_RECORDINGS:
        if (!values->files)
            values->files = ur_recording_cache_new();
        return ur_recordings_prepare(values->files, values->scene, progress, error);
    case UR_STAGE_TRUTH:
        return find_truth(values);
    case UR_STAGE_TRUTH_SPECTRA:
        return transform_truth(values);
    case UR_STAGE_PREVIEW:
    case UR_STAGE_SCORE:
        return score(stage, values, progress, error);
    default:
        return invert(stage, values, progress, error);
    }
}

void *ur_stage_compute(UrStage stage, UrStageValues *values, const UrProgress *progress,
                       GError **error)
{
    void *value = compute(stage, values, progress, error);
    /* The computing core says only that it stopped. */
    if (!value && error && !*error)
        g_cancellable_set_error_if_cancelled(progress->cancellable, error);
    return value;
}
