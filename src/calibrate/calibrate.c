#include "calibrate/calibrate.h"

#include <glib/gi18n.h>

#include "calibrate/fitted-scene.h"
#include "calibrate/hold-out.h"
#include "calibrate/residual.h"
#include "calibrate/search.h"
#include "calibrate/verdict.h"
#include "study/pipeline.h"

#define SEARCH_SHARE 0.85 /* of the progress */
#define HOPELESS_ERROR_M 100.0

typedef struct {
    const UrScene *given;
    UrPipeline *pipeline;
    const UrProgress *progress;
    const UrProgress *quiet; /* only cancels */
    const bool *fitted;
    UrCalibration *calibration;
} Job;

/* The scene as calibration looks at it, whatever the user has chosen to see. */
static UrScene *for_scoring(const UrScene *scene)
{
    UrScene *copy = ur_scene_copy(scene);
    copy->against = UR_AGAINST_MEASURED;
    copy->mode = UR_MODE_SCALAR;
    return copy;
}

static UrRecordings *load_recordings(const Job *job, const UrScene *scene, GError **error)
{
    g_autoptr(UrScene) scored = for_scoring(scene);
    g_autoptr(UrTruth) truth = ur_pipeline_truth(job->pipeline, scored, job->quiet, error);
    return truth ? ur_recordings_ref(truth->recordings) : NULL;
}

static UrScene *fit_scene(const Job *job, const UrRecordings *recordings, GError **error)
{
    g_autoptr(UrProblem) problem =
        ur_problem_new(job->given, recordings, job->fitted, job->progress, error);
    g_autofree UrSourceFilter *source = g_memdup2(&job->given->fit.source, sizeof *source);
    if (!problem || !ur_search(problem, source, SEARCH_SHARE, error))
        return NULL;
    UrScene *scene = ur_fitted_scene(problem, recordings);
    scene->fit.source = *source;
    scene->method = UR_METHOD_ROBUST;
    return scene;
}

static void mend_polarities(UrScene *scene, const UrResidual *residual)
{
    for (size_t i = 0; i < scene->measurement_count; i++) {
        UrMeasurement *one = &scene->measurements[i];
        if (ur_residual_is_reversed(residual, (one->microphone - 1) * scene->speaker_count +
                                                  one->speaker - 1))
            one->polarity =
                one->polarity == UR_POLARITY_REVERSED ? UR_POLARITY_NORMAL : UR_POLARITY_REVERSED;
    }
}

static bool learn_from_residual(const Job *job, GError **error)
{
    UrScene *scene = job->calibration->scene;
    g_autoptr(UrRecordings) recordings = load_recordings(job, scene, error);
    g_autoptr(UrSignals) responses =
        recordings ? ur_pipeline_responses(job->pipeline, scene, job->quiet, error) : NULL;
    if (!responses)
        return false;
    g_autoptr(UrResidual) residual = ur_residual_new(scene, recordings, responses, job->quiet);
    if (!ur_progress_step(job->progress, 0.9, _("Scoring the result"), error))
        return false;

    ur_residual_set_doubt(residual, job->fitted, scene);
    if (!(scene->fit.locks & UR_LOCK_POLARITY))
        mend_polarities(scene, residual);
    g_autofree bool *held_out = g_new(bool, responses->channels);
    for (size_t pair = 0; pair < responses->channels; pair++)
        held_out[pair] = !job->fitted[pair];
    UrFitGroup *groups = job->calibration->groups;
    groups[UR_PAIRS_FITTED].explained = ur_residual_explained(residual, job->fitted, scene);
    groups[UR_PAIRS_HELD_OUT].explained = ur_residual_explained(residual, held_out, scene);
    return true;
}

/* One UrScore for each recording. A result is large, so it is let go at once. */
static GArray *score_scene(const Job *job, const UrScene *scene, GError **error)
{
    g_autoptr(UrScene) scored = for_scoring(scene);
    g_autoptr(UrResult) result = ur_pipeline_run(job->pipeline, scored, job->quiet, error);
    if (!result)
        return NULL;
    return g_array_append_vals(g_array_new(false, false, sizeof(UrScore)), result->scores,
                               (unsigned)result->row_count);
}

static void find_means(UrCalibration *calibration)
{
    for (UrPairGroup which = 0; which < UR_PAIR_GROUP_COUNT; which++) {
        UrFitGroup *group = &calibration->groups[which];
        UrFitScore sum = {0};
        for (size_t i = 0; i < calibration->rows->len; i++) {
            const UrFitRow *row = &g_array_index(calibration->rows, UrFitRow, i);
            if (row->group != which)
                continue;
            group->count++;
            sum.before_db += row->score.before_db;
            sum.after_db += row->score.after_db;
            sum.source_only_db += row->score.source_only_db;
            sum.colouration_db += row->score.colouration_db;
        }
        const double count = group->count > 0 ? (double)group->count : NAN;
        group->mean = (UrFitScore){sum.before_db / count, sum.after_db / count,
                                   sum.source_only_db / count, sum.colouration_db / count};
    }
}

static bool score_pairs(const Job *job, GError **error)
{
    UrCalibration *calibration = job->calibration;
    g_autoptr(UrScene) doubting = ur_scene_copy(calibration->scene);
    doubting->robust.position_error = HOPELESS_ERROR_M;
    g_autoptr(GArray) after = score_scene(job, calibration->scene, error);
    g_autoptr(GArray) source_only = after ? score_scene(job, doubting, error) : NULL;
    g_autoptr(GArray) before = source_only ? score_scene(job, job->given, error) : NULL;
    if (!before)
        return false;
    for (size_t i = 0; i < after->len; i++) {
        const UrScore *score = &g_array_index(after, UrScore, i);
        const bool fitted =
            job->fitted[score->microphone * doubting->speaker_count + score->speaker];
        const UrFitRow row = {
            (size_t)score->speaker,
            (size_t)score->microphone,
            fitted ? UR_PAIRS_FITTED : UR_PAIRS_HELD_OUT,
            {g_array_index(before, UrScore, i).matched_dr_db, score->matched_dr_db,
             g_array_index(source_only, UrScore, i).matched_dr_db, score->colouration_db}};
        g_array_append_val(calibration->rows, row);
    }
    find_means(calibration);
    return true;
}

UrCalibration *ur_calibrate(const UrScene *scene, const UrProgress *progress, GError **error)
{
    if (scene->measurement_count == 0) {
        g_set_error(
            error, UR_ERROR, UR_ERROR_INVALID,
            _("Calibration needs recordings of the room, and the scene has no measurements."));
        return NULL;
    }
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrCalibration) calibration = g_new0(UrCalibration, 1);
    calibration->rows = g_array_new(false, false, sizeof(UrFitRow));
    const UrProgress quiet = {progress ? progress->cancellable : NULL};
    Job job = {scene, pipeline, progress, &quiet, .calibration = calibration};
    if (!ur_progress_step(progress, 0, _("Reading the recordings"), error))
        return NULL;
    g_autoptr(UrRecordings) recordings = load_recordings(&job, scene, error);
    if (!recordings)
        return NULL;
    g_autofree bool *fitted = ur_choose_fitted(scene, recordings->present);
    job.fitted = fitted;
    calibration->scene = fit_scene(&job, recordings, error);
    if (!calibration->scene || !learn_from_residual(&job, error) || !score_pairs(&job, error))
        return NULL;

    g_autoptr(UrRecordings) remaining = load_recordings(&job, calibration->scene, error);
    if (!remaining)
        return NULL;
    calibration->warnings = g_strdupv(remaining->warnings);
    calibration->changes = ur_list_changes(scene, calibration->scene, recordings);
    ur_judge_calibration(calibration, scene);
    calibration->scene->fit.is_poor = calibration->is_poor;
    return g_steal_pointer(&calibration);
}

void ur_calibration_free(UrCalibration *calibration)
{
    if (!calibration)
        return;
    g_clear_pointer(&calibration->scene, ur_scene_free);
    g_clear_pointer(&calibration->changes, g_array_unref);
    g_array_unref(calibration->rows);
    g_free(calibration->verdict);
    g_strfreev(calibration->notes);
    g_strfreev(calibration->warnings);
    g_free(calibration);
}
