#include "study/stages.h"

#include <glib/gi18n.h>

#include "scene/derived.h"
#include "study/against.h"
#include "study/result.h"
#include "study/stand-in.h"
#include "study/warnings.h"

static void *simulate(UrStage stage, const UrStageValues *values, const UrProgress *progress)
{
    const UrSetup setup = ur_scene_setup(values->scene);
    const UrSimulated *before = ur_stage_value(values, stage);
    if (stage == UR_STAGE_MODEL)
        return ur_simulated_new(&setup, before, NULL, NULL, progress);
    const UrStandIn *stand_in = &values->scene->stand_in;
    const UrSetup perturbed = ur_stand_in_setup(stand_in, &setup);
    return ur_simulated_new(&perturbed, before, ur_stand_in_finish, stand_in, progress);
}

static void *invert(UrStage stage, const UrStageValues *values, const UrProgress *progress)
{
    const UrScene *scene = values->scene;
    const UrInverse *inverse = ur_scene_inverse(scene);
    const UrSimulated *model = ur_stage_value(values, UR_STAGE_MODEL);
    const UrSetup setup = ur_scene_setup(scene);
    void *before = stage == UR_STAGE_PREPARE ? NULL : ur_stage_value(values, stage >> 1);
    const UrInverseInput input = {&scene->design,
                                  &scene->learned,
                                  &setup,
                                  ur_scene_filter_length(scene),
                                  ur_scene_delay_samples(scene),
                                  model ? model->responses : NULL,
                                  before && !values->keeps_stages && ur_shared_is_sole(before),
                                  progress};
    if (!ur_progress_step(progress, 0.1 + 0.2 * ur_stage_index(stage / UR_STAGE_PREPARE),
                          _("Making the filters"), NULL))
        return NULL;
    return stage == UR_STAGE_PREPARE ? inverse->prepare(&input)
           : stage == UR_STAGE_SOLVE ? inverse->solve(&input, before)
                                     : inverse->finish(&input, before);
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

static UrResult *score(const UrStageValues *values)
{
    UrResult *result = ur_result_new(
        values->scene, ur_stage_value(values, UR_STAGE_FILTERS),
        ur_stage_value(values, UR_STAGE_TRUTH), ur_stage_value(values, UR_STAGE_TRUTH_SPECTRA));
    const UrSimulated *model = ur_stage_value(values, UR_STAGE_MODEL);
    result->responses = ur_signals_ref(model->responses);
    result->inverse = ur_signals_ref(ur_stage_value(values, UR_STAGE_SOLVE));
    result->warnings = ur_result_list_warnings(result);
    return result;
}

void *ur_stage_compute(UrStage stage, UrStageValues *values, const UrProgress *progress,
                       GError **error)
{
    switch (stage) {
    case UR_STAGE_RECORDINGS:
        if (!values->files)
            values->files = ur_recording_cache_new();
        return ur_recordings_prepare(values->files, values->scene, progress, error);
    case UR_STAGE_TRUTH:
        return find_truth(values);
    case UR_STAGE_TRUTH_SPECTRA:
        return transform_truth(values);
    case UR_STAGE_SCORE:
        return ur_progress_step(progress, 0.7, _("Scoring"), error) ? score(values) : NULL;
    default: {
        void *value = stage < UR_STAGE_PREPARE ? simulate(stage, values, progress)
                                               : invert(stage, values, progress);
        if (!value)
            g_cancellable_set_error_if_cancelled(progress->cancellable, error);
        return value;
    }
    }
}
