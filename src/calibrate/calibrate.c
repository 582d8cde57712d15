#include "calibrate/calibrate.h"

#include <glib/gi18n.h>

#include "calibrate/fitted-scene.h"
#include "calibrate/residual.h"
#include "calibrate/search.h"
#include "calibrate/verdict.h"
#include "scene/derived.h"
#include "scene/guesses.h"
#include "study/pipeline.h"

#define HOPELESS_ERROR_M 100.0

typedef struct {
    const UrScene *given;
    UrPipeline *pipeline;
    const UrProgress *progress;
    const UrProgress *quiet;        /* only cancels */
    const UrRecordings *recordings; /* as the given scene aligns them */
    UrCalibration *calibration;
} Job;

/* The scene as calibration looks at it, whatever the user has chosen to see. */
static UrScene *for_scoring(const UrScene *scene)
{
    UrScene *copy = ur_scene_copy(scene);
    copy->scoring.against = UR_AGAINST_MEASURED;
    copy->design.mode = UR_MODE_SCALAR;
    return copy;
}

static UrRecordings *load_recordings(const Job *job, const UrScene *scene, GError **error)
{
    g_autoptr(UrScene) scored = for_scoring(scene);
    g_autoptr(UrTruth) truth = ur_pipeline_truth(job->pipeline, scored, job->quiet, error);
    return truth ? ur_recordings_ref(truth->recordings) : NULL;
}

/* The part of the job's progress that one fit takes. */
typedef struct {
    const UrProgress *whole;
    double from, to;
} Share;

static void report_share(double fraction, const char *stage, void *data)
{
    const Share *share = data;
    ur_progress_step(share->whole, share->from + fraction * (share->to - share->from), stage, NULL);
}

static UrScene *fit_scene(const Job *job, const bool *fitted, double from, double to,
                          GError **error)
{
    const UrProgress progress = {job->quiet->cancellable, report_share,
                                 &(Share){job->progress, from, to}};
    g_autoptr(UrProblem) problem =
        ur_problem_new(job->given, job->recordings, fitted, &progress, error);
    g_autofree UrSourceFilter *source = g_memdup2(&job->given->learned.source, sizeof *source);
    if (!problem || !ur_search(problem, source, 1, error))
        return NULL;
    UrScene *scene = ur_fitted_scene(problem, job->recordings);
    scene->learned.source = *source;
    scene->design.method = UR_METHOD_ROBUST;
    return scene;
}

/* Gives the test's scene the held-out point where the whole fit found it, so that the tape's error
 * does not count against the room. Sound fixes neither origin nor scale, so the position is taken
 * as travel times from the centroid of the other points. */
static void place_held_out_point(UrScene *test, const UrScene *whole, const UrSplit *split)
{
    if (test->calibration.locks &
        (split->kind == UR_SPEAKER ? UR_LOCK_SPEAKERS : UR_LOCK_MICROPHONES))
        return;
    const double scale = ur_scene_speed(test) / ur_scene_speed(whole);
    const double others = (double)(test->points.speaker_count + test->points.microphone_count - 1);
    const UrVector found = ur_scene_point(whole, split->kind, split->index)->position;
    const UrVector centre = ur_scene_centre(test);
    for (int axis = 0; axis < 3; axis++) {
        double sum = 0;
        for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
            for (size_t i = 0; i < ur_scene_point_count(test, kind); i++)
                if (kind != split->kind || i != split->index)
                    sum += ur_scene_point(test, kind, i)->position.axis[axis] +
                           scale * (found.axis[axis] -
                                    ur_scene_point(whole, kind, i)->position.axis[axis]);
        const double reach = test->room.size.axis[axis] / 2 * (1 - 1e-9);
        ur_scene_point(test, split->kind, split->index)->position.axis[axis] =
            CLAMP(sum / others, centre.axis[axis] - reach, centre.axis[axis] + reach);
    }
}

static void mend_polarities(UrScene *scene, const UrResidual *residual)
{
    for (size_t i = 0; i < scene->recordings.count; i++) {
        UrMeasurement *one = &scene->recordings.measurements[i];
        if (ur_residual_is_reversed(residual, (one->microphone - 1) * scene->points.speaker_count +
                                                  one->speaker - 1))
            one->polarity =
                one->polarity == UR_POLARITY_REVERSED ? UR_POLARITY_NORMAL : UR_POLARITY_REVERSED;
    }
}

/* Also finds how much the scene explains of the pairs that are `held_out`, unless that is NULL. */
static bool learn_from_residual(const Job *job, UrScene *scene, const bool *fitted,
                                const bool *held_out, GError **error)
{
    g_autoptr(UrRecordings) recordings = load_recordings(job, scene, error);
    g_autoptr(UrSignals) responses =
        recordings ? ur_pipeline_responses(job->pipeline, scene, job->quiet, error) : NULL;
    if (!responses)
        return false;
    g_autoptr(UrResidual) residual = ur_residual_new(scene, recordings, responses, job->quiet);
    if (!ur_progress_step(job->progress, 0.9, _("Scoring the result"), error))
        return false;

    ur_residual_set_doubt(residual, fitted, scene);
    if (!(scene->calibration.locks & UR_LOCK_POLARITY))
        mend_polarities(scene, residual);
    UrFitGroup *groups = job->calibration->groups;
    groups[UR_PAIRS_FITTED].explained = ur_residual_explained(residual, fitted, scene);
    if (held_out)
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

/* One UrFitRow for each recording, without its group. `before` holds the given scene's scores. */
static GArray *score_fit(const Job *job, const UrScene *scene, const GArray *before, GError **error)
{
    g_autoptr(UrScene) doubting = ur_scene_copy(scene);
    doubting->design.position_error = HOPELESS_ERROR_M;
    g_autoptr(GArray) after = score_scene(job, scene, error);
    g_autoptr(GArray) source_only = after ? score_scene(job, doubting, error) : NULL;
    if (!source_only)
        return NULL;
    GArray *rows = g_array_new(false, false, sizeof(UrFitRow));
    for (size_t i = 0; i < after->len; i++) {
        const UrScore *score = &g_array_index(after, UrScore, i);
        const UrFitRow row = {
            (size_t)score->speaker, (size_t)score->microphone,
            .score = {g_array_index(before, UrScore, i).matched_dr_db, score->matched_dr_db,
                      g_array_index(source_only, UrScore, i).matched_dr_db, score->colouration_db}};
        g_array_append_val(rows, row);
    }
    return rows;
}

/* Held-out pairs are scored with `test` if there is one, and all others with the result. */
static bool score_pairs(const Job *job, const UrScene *test, const bool *fitted, GError **error)
{
    UrCalibration *calibration = job->calibration;
    g_autoptr(GArray) before = score_scene(job, job->given, error);
    calibration->rows = before ? score_fit(job, calibration->scene, before, error) : NULL;
    if (!calibration->rows)
        return false;
    g_autoptr(GArray) tested =
        test ? score_fit(job, test, before, error) : g_array_ref(calibration->rows);
    if (!tested)
        return false;
    for (size_t i = 0; i < tested->len; i++) {
        UrFitRow *row = &g_array_index(calibration->rows, UrFitRow, i);
        const size_t pair = row->microphone * job->given->points.speaker_count + row->speaker;
        row->group = calibration->split.held_out[pair] ? UR_PAIRS_HELD_OUT
                     : fitted[pair]                    ? UR_PAIRS_FITTED
                                                       : UR_PAIRS_UNUSED;
        if (row->group == UR_PAIRS_HELD_OUT)
            row->score = g_array_index(tested, UrFitRow, i).score;
    }
    find_means(calibration);
    return true;
}

static bool fit_once(const Job *job, GError **error)
{
    UrCalibration *calibration = job->calibration;
    const UrSplit *split = &calibration->split;
    calibration->scene = fit_scene(job, split->fitted, 0, 0.85, error);
    return calibration->scene &&
           learn_from_residual(job, calibration->scene, split->fitted, split->held_out, error) &&
           score_pairs(job, NULL, split->fitted, error);
}

/* A whole point is too much to spare, so the fit without it is only the test. */
static bool test_and_refit(const Job *job, GError **error)
{
    UrCalibration *calibration = job->calibration;
    const UrSplit *split = &calibration->split;
    g_auto(UrSplit) all = ur_split_pairs(job->given, UR_HOLD_OUT_NONE, job->recordings->present);
    g_autoptr(UrScene) test = fit_scene(job, split->fitted, 0, 0.35, error);
    calibration->scene = test ? fit_scene(job, all.fitted, 0.35, 0.85, error) : NULL;
    if (!calibration->scene)
        return false;
    place_held_out_point(test, calibration->scene, split);
    return learn_from_residual(job, test, split->fitted, split->held_out, error) &&
           learn_from_residual(job, calibration->scene, all.fitted, NULL, error) &&
           score_pairs(job, test, all.fitted, error);
}

UrCalibration *ur_calibrate(const UrScene *scene, const UrProgress *progress, GError **error)
{
    if (scene->recordings.count == 0) {
        g_set_error(
            error, UR_ERROR, UR_ERROR_INVALID,
            _("Calibration needs recordings of the room, and the scene has no measurements."));
        return NULL;
    }
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrCalibration) calibration = g_new0(UrCalibration, 1);
    const UrProgress quiet = ur_progress_quiet(progress);
    Job job = {scene, pipeline, progress, &quiet, .calibration = calibration};
    if (!ur_progress_step(progress, 0, _("Reading the recordings"), error))
        return NULL;
    g_autoptr(UrRecordings) recordings = load_recordings(&job, scene, error);
    if (!recordings)
        return NULL;
    job.recordings = recordings;
    calibration->split = ur_split_pairs(scene, scene->calibration.hold_out, recordings->present);
    if (!(calibration->split.is_distant_point ? test_and_refit : fit_once)(&job, error))
        return NULL;

    g_autoptr(UrRecordings) remaining = load_recordings(&job, calibration->scene, error);
    if (!remaining)
        return NULL;
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(GStrv) guesses = ur_scene_describe_guesses(calibration->scene);
    g_strv_builder_addv(warnings, (const char **)guesses);
    g_strv_builder_addv(warnings, (const char **)remaining->warnings);
    calibration->warnings = g_strv_builder_end(warnings);
    calibration->changes = ur_list_changes(scene, calibration->scene, recordings);
    ur_judge_calibration(calibration, scene);
    calibration->scene->learned.is_poor = calibration->is_poor;
    return g_steal_pointer(&calibration);
}

void ur_calibration_free(UrCalibration *calibration)
{
    if (!calibration)
        return;
    g_clear_pointer(&calibration->scene, ur_scene_free);
    g_clear_pointer(&calibration->changes, g_array_unref);
    g_clear_pointer(&calibration->rows, g_array_unref);
    ur_split_clear(&calibration->split);
    g_free(calibration->verdict);
    g_strfreev(calibration->notes);
    g_strfreev(calibration->warnings);
    g_free(calibration);
}
