#include "sweet-spot/sweet-spot.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "core/parallel.h"
#include "io/resample.h"
#include "patterns/load.h"
#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/patterns.h"
#include "scene/routing.h"
#include "sweet-spot/predicted.h"

#define RATE_OVER_TOP 3.0  /* leaves room for the band's skirt */
#define IGNORED_TAIL 1e-5  /* of a response's energy */
#define NEAREST_SHARE 0.02 /* of the farthest distance */
#define WIDEST_TURN_DEGREES 45.0

enum {
    DIRECTIONS = 12,
    MAP_TRIALS = UR_SWEET_MAP_SIDE * UR_SWEET_MAP_SIDE,
    DISTANCE_TRIALS = UR_SWEET_DISTANCES * DIRECTIONS,
    TRIALS = MAP_TRIALS + DISTANCE_TRIALS + UR_SWEET_DRIFTS + UR_SWEET_TURNS,
};

typedef struct {
    UrVector move;
    double warming; /* K */
    bool is_turn;
    double turn; /* degrees */
    UrSweetScore score;
} Trial;

typedef struct {
    UrScene *scene; /* at the lower rate, scored in the chosen band */
    UrSignals *filters;
    const UrProgress *progress;
    Trial *trials;
    const UrPrediction *prediction; /* NULL unless the method has listeners */
    size_t first;                   /* the trials before it are left out */
    atomic_int done;
} Job;

/* The corners of an icosahedron. */
static UrVector direction(int index)
{
    const double golden = (1 + sqrt(5)) / 2, length = hypot(1, golden);
    UrVector unit = {0};
    unit.axis[index % 3] = (index / 3 % 2 ? -1 : 1) / length;
    unit.axis[(index + 1) % 3] = (index / 6 ? -golden : golden) / length;
    return unit;
}

static void plan_distances(UrSweetSpot *spot, double reach)
{
    const double farthest = fmax(reach, UR_TRACKER_ERROR_M);
    const double nearest = fmin(NEAREST_SHARE * reach, UR_TRACKER_ERROR_M);
    double least = INFINITY;
    for (size_t i = 1; i < UR_SWEET_DISTANCES; i++) {
        const double share = (double)(i - 1) / (UR_SWEET_DISTANCES - 2);
        spot->distances[i] = nearest + (farthest - nearest) * share * share;
        const double miss = fabs(spot->distances[i] - UR_TRACKER_ERROR_M);
        if (miss < least) {
            least = miss;
            spot->tracker_index = i;
        }
    }
    spot->distances[spot->tracker_index] = UR_TRACKER_ERROR_M;
}

static void plan(UrSweetSpot *spot, const UrScene *scene)
{
    const UrSweetSpotSettings *settings = &scene->sweet_spot;
    const double top = fmin(settings->band[1], scene->simulation.rate / 2.0);
    *spot = (UrSweetSpot){
        .band = {settings->band[0], top},
        .axes = {settings->plane == UR_PLANE_YZ, settings->plane == UR_PLANE_XY ? 1 : 2},
    };
    for (int i = 0; i < UR_SWEET_MAP_SIDE; i++)
        spot->offsets[i] = settings->reach * (2.0 * i / (UR_SWEET_MAP_SIDE - 1) - 1);
    for (int i = 0; i < UR_SWEET_DRIFTS; i++) {
        const double share = 2.0 * i / (UR_SWEET_DRIFTS - 1) - 1;
        spot->drifts[i] = settings->drift * share * fabs(share);
    }
    for (int i = 0; i < UR_SWEET_TURNS; i++)
        spot->turns[i] =
            WIDEST_TURN_DEGREES * (2 * i - (UR_SWEET_TURNS - 1)) / (UR_SWEET_TURNS - 1);
    plan_distances(spot, settings->reach);
}

static Trial *list_trials(const UrSweetSpot *spot)
{
    Trial *trials = g_new0(Trial, TRIALS), *trial = trials;
    for (int cell = 0; cell < MAP_TRIALS; cell++, trial++) {
        trial->move.axis[spot->axes[0]] = spot->offsets[cell % UR_SWEET_MAP_SIDE];
        trial->move.axis[spot->axes[1]] = spot->offsets[cell / UR_SWEET_MAP_SIDE];
    }
    for (int i = 0; i < DISTANCE_TRIALS; i++, trial++)
        for (int axis = 0; axis < 3; axis++)
            trial->move.axis[axis] =
                direction(i % DIRECTIONS).axis[axis] * spot->distances[i / DIRECTIONS];
    for (int i = 0; i < UR_SWEET_DRIFTS; i++, trial++)
        trial->warming = spot->drifts[i];
    for (int i = 0; i < UR_SWEET_TURNS; i++, trial++)
        *trial = (Trial){.is_turn = true, .turn = spot->turns[i]};
    return trials;
}

static double add(double a, double b)
{
    return a + b;
}

static UrSweetScore combine(UrSweetScore a, UrSweetScore b, double (*operation)(double, double))
{
    return (UrSweetScore){operation(a.matched_dr_db, b.matched_dr_db),
                          operation(a.separation_db, b.separation_db),
                          operation(a.clarity_gain_db, b.clarity_gain_db)};
}

/* Directions that leave the room are passed over. */
static void sum_up_distance(UrSweetSpot *spot, size_t index, const Trial *trials)
{
    UrSweetScore sum = {0}, worst = {NAN, NAN, NAN}, best = worst;
    double count = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        if (isnan(trials[i].score.matched_dr_db))
            continue;
        count++;
        sum = combine(sum, trials[i].score, add);
        worst = combine(worst, trials[i].score, fmin);
        best = combine(best, trials[i].score, fmax);
    }
    spot->mean[index] = count > 0
                            ? (UrSweetScore){sum.matched_dr_db / count, sum.separation_db / count,
                                             sum.clarity_gain_db / count}
                            : worst;
    spot->worst[index] = worst;
    spot->best[index] = best;
}

static void collect(UrSweetSpot *spot, const Trial *trials)
{
    for (int cell = 0; cell < MAP_TRIALS; cell++)
        spot->map[cell / UR_SWEET_MAP_SIDE][cell % UR_SWEET_MAP_SIDE] = trials[cell].score;
    for (size_t i = 0; i < UR_SWEET_DISTANCES; i++)
        sum_up_distance(spot, i, trials + MAP_TRIALS + i * DIRECTIONS);
    for (int i = 0; i < UR_SWEET_DRIFTS; i++)
        spot->drifted[i] = trials[MAP_TRIALS + DISTANCE_TRIALS + i].score;
    for (int i = 0; i < UR_SWEET_TURNS; i++)
        spot->turned[i] = trials[TRIALS - UR_SWEET_TURNS + i].score;
}

/* Returns false if a point that moves leaves the room, or meets a loudspeaker, or if there is
 * nothing to turn. */
static bool apply_trial(UrScene *scene, const Trial *trial)
{
    const double speed = ur_scene_speed(scene), before = ur_air_speed(scene->room.air);
    scene->room.air.temperature += trial->warming;
    scene->room.speed = speed * ur_air_speed(scene->room.air) / before;

    const UrVector centre = ur_scene_centre(scene);
    const UrPointKind kind = ur_scene_listening_kind(scene);
    if (trial->is_turn && !ur_scene_can_turn(scene, kind))
        return false;
    ur_scene_turn_together(scene, kind, trial->turn);
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
        UrVector *position = &ur_scene_point(scene, kind, i)->position;
        for (int axis = 0; axis < 3; axis++) {
            position->axis[axis] += trial->move.axis[axis];
            if (fabs(position->axis[axis] - centre.axis[axis]) >
                scene->room.size.axis[axis] / 2 + 1e-8)
                return false;
        }
        for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
            if (ur_distance(*position, scene->points.speakers[speaker].position) <
                UR_MIN_DISTANCE_M)
                return false;
    }
    return true;
}

static UrScore score_in_model(const Job *job, const UrScene *scene)
{
    UrSetup setup;
    const UrProgress quiet = ur_progress_quiet(job->progress);
    g_autoptr(UrSimulated) room = ur_setup_load(scene, &setup, NULL)
                                      ? ur_simulated_new(&setup, NULL, NULL, NULL, &quiet)
                                      : NULL;
    if (!room)
        return ur_score_mean(NULL, 0);
    g_autoptr(UrTruth) truth =
        ur_truth_of_simulation(room, NULL, &scene->learned.source, &scene->scoring);
    g_autoptr(UrResult) result = ur_result_new(scene, job->filters, truth, NULL);
    return ur_score_mean(result->scores, result->row_count);
}

static void run_trial(size_t index, void *data)
{
    Job *job = data;
    Trial *trial = &job->trials[index];
    trial->score = (UrSweetScore){NAN, NAN, NAN};
    if (index < job->first ||
        !ur_progress_step(job->progress,
                          atomic_fetch_add(&job->done, 1) / (double)(TRIALS - job->first),
                          _("Moving the listener"), NULL))
        return;
    g_autoptr(UrScene) scene = ur_scene_copy(job->scene);
    if (!apply_trial(scene, trial))
        return;
    const double speed_ratio = ur_scene_speed(scene) / ur_scene_speed(job->scene);
    const UrScore mean = job->prediction ? ur_predict_moved(job->prediction, scene, speed_ratio)
                                         : score_in_model(job, scene);
    trial->score = (UrSweetScore){mean.matched_dr_db, mean.separation_db,
                                  mean.listening.total.clarity_gain_db};
}

/* In samples: past this, no response holds energy that could change a score. */
static size_t audible_length(const UrSignals *responses)
{
    size_t longest = 0;
    for (size_t channel = 0; channel < responses->channels; channel++) {
        const float *samples = ur_signals_channel(responses, channel);
        double allowed = IGNORED_TAIL * ur_energy(samples, responses->length);
        size_t length = responses->length;
        for (; length > longest && allowed >= 0; length--)
            allowed -= samples[length - 1] * samples[length - 1];
        longest = MAX(longest, length);
    }
    return longest;
}

/* Hundreds of trials are cheap only at the lowest rate that holds the band. */
static UrScene *scene_for_trials(const UrScene *scene, const UrSweetSpot *spot,
                                 const UrSignals *responses)
{
    UrScene *copy = ur_scene_copy(scene);
    ur_scene_fix_aims(copy);
    const double needed =
        fmax(RATE_OVER_TOP * fmax(spot->band[1], scene->simulation.highpass), 4000);
    copy->simulation.rate = MIN(scene->simulation.rate, 2000 * (int)ceil(needed / 2000));
    const double travel = 2 * spot->distances[UR_SWEET_DISTANCES - 1] / ur_scene_speed(scene);
    const double seconds =
        ur_scene_has_listeners(scene)
            ? INFINITY
            : (double)audible_length(responses) / scene->simulation.rate + travel + 0.02;
    copy->simulation.length =
        MAX(UR_MIN_LENGTH,
            (int)(fmin(seconds, (double)scene->simulation.length / scene->simulation.rate) *
                  copy->simulation.rate));
    copy->scoring.band[0] = spot->band[0];
    copy->scoring.band[1] = spot->band[1];
    return copy;
}

static bool predict_trials(Job job, UrPipeline *pipeline, GError **error)
{
    const UrProgress quiet = ur_progress_quiet(job.progress);
    job.scene->design.filter_length = (int)MAX(job.filters->length, UR_MIN_LENGTH);
    UrRequest request;
    void *prepared = ur_request_init(&request, job.scene, &quiet, error)
                         ? ur_pipeline_prepared(pipeline, job.scene, &quiet, error)
                         : NULL;
    if (!prepared)
        return false;
    job.prediction = &(UrPrediction){job.scene, &request, prepared, job.filters};
    ur_parallel_for(TRIALS, run_trial, &job);
    ur_shared_unref(prepared);
    return true;
}

static bool compute(UrSweetSpot *spot, UrPipeline *pipeline, const UrScene *scene, bool in_place,
                    const UrProgress *progress, GError **error)
{
    const UrProgress quiet = ur_progress_quiet(progress);
    g_autoptr(UrSignals) filters = ur_pipeline_filters(pipeline, scene, &quiet, error);
    g_autoptr(UrSignals) responses =
        filters ? ur_pipeline_responses(pipeline, scene, &quiet, error) : NULL;
    if (!responses)
        return false;
    plan(spot, scene);
    spot->lacks_moves = in_place;
    if (spot->band[0] >= 0.9 * scene->simulation.rate / 2)
        return ur_fail(
            error, UR_ERROR_INVALID,
            _("The sweet spot’s band must begin well below half the sample rate, %d Hz."),
            scene->simulation.rate / 2);
    g_autoptr(UrScene) slower = scene_for_trials(scene, spot, responses);
    g_autoptr(UrSignals) slower_filters =
        ur_resample_response(filters, slower->simulation.rate, error);
    if (!slower_filters)
        return false;
    g_autofree Trial *trials = list_trials(spot);
    Job job = {slower, slower_filters, progress, trials,
               .first = in_place ? MAP_TRIALS + DISTANCE_TRIALS : 0};
    if (!ur_scene_has_listeners(scene))
        ur_parallel_for(TRIALS, run_trial, &job);
    else if (!predict_trials(job, pipeline, error))
        return false;
    collect(spot, trials);
    return ur_progress_step(progress, 1, _("Moving the listener"), error);
}

bool ur_sweet_spot_compute(UrSweetSpot *spot, UrPipeline *pipeline, const UrScene *scene,
                           const UrProgress *progress, GError **error)
{
    return compute(spot, pipeline, scene, false, progress, error);
}

bool ur_sweet_spot_compute_in_place(UrSweetSpot *spot, UrPipeline *pipeline, const UrScene *scene,
                                    const UrProgress *progress, GError **error)
{
    return compute(spot, pipeline, scene, true, progress, error);
}
