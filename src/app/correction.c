#include "app/correction.h"

#include "app/controls/setting.h"
#include "correct/correct.h"
#include "correct/tone.h"

UrCorrectionJob *ur_correction_job_new(const UrScene *scene, const UrFoundCurves *curves)
{
    UrCorrectionJob *job = g_new0(UrCorrectionJob, 1);
    job->given = ur_scene_copy(scene);
    if (curves)
        job->curves = ur_found_curves_copy(curves);
    return job;
}

bool ur_correction_job_run(void *data, const UrProgress *progress, GError **error)
{
    UrCorrectionJob *job = data;
    g_autoptr(UrScene) scene = ur_scene_copy(job->given);
    if (scene->recordings.count == 0) {
        if (ur_setting_apply(ur_parameter_find("inversion", "method"), scene, "causal", error) &&
            ur_scene_validate(scene, NULL, error))
            job->corrected = g_steal_pointer(&scene);
        return job->corrected != NULL;
    }
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    ur_adopt_microphone_calibration(scene, &job->curves, notes);
    ur_adopt_target(scene, &job->curves, notes);
    job->corrected = ur_correct(scene, notes, progress, error);
    job->notes = g_strv_builder_end(notes);
    return job->corrected != NULL;
}

void ur_correction_job_free(void *data)
{
    UrCorrectionJob *job = data;
    ur_scene_free(job->given);
    ur_found_curves_clear(&job->curves);
    g_clear_pointer(&job->corrected, ur_scene_free);
    g_strfreev(job->notes);
    g_free(job);
}
