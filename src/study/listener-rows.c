#include "study/listener-rows.h"

#include <glib/gi18n.h>
#include <string.h>

#include "causal/ball.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "scene/stages.h"

enum { PREVIEW_POINTS = 2, LEAST_DRAWS = 4 };

typedef struct {
    UrScore score;
    UrRowCurves curves;
    UrTrial trial;
} Row;

typedef struct {
    UrResult *result;
    const UrInverseInput *input;
    const void *prepared;
    const UrForListeners *inverse;
    GArray *inside, *outside; /* of Row */
    /* For each listener and input: the energy heard there, and for each listener at how many
     * points. */
    double *energies, *points;
} Job;

bool ur_scene_leaves_out(const UrScene *scene)
{
    return ur_stage_inputs(scene, UR_STAGE_PREPARE) & ur_stage_inputs(scene, UR_STAGE_TRUTH) &
           (UR_STAGE_RECORDINGS | UR_STAGE_STAND_IN);
}

static size_t count_recorded(const UrTruth *truth, size_t microphone)
{
    size_t count = 0;
    for (size_t speaker = 0; speaker < truth->responses->inputs; speaker++)
        count += truth->present[ur_signals_index(truth->responses, microphone, speaker)];
    return count;
}

static size_t nearest_listener(const UrRouting *routing, UrVector point)
{
    size_t nearest = 0;
    for (size_t i = 1; i < routing->listener_count; i++)
        if (ur_distance(routing->listeners[i].position, point) <
            ur_distance(routing->listeners[nearest].position, point))
            nearest = i;
    return nearest;
}

static size_t rows_at_point(const UrRouting *routing)
{
    return routing->is_for_speakers ? routing->input_count : 1;
}

/* Scores every input that is meant for `like`'s listener, at the trial's microphone `like.output`.
 */
static void score_point(const Job *job, const UrTrial *trial, UrVector point, UrScore like,
                        Row *rows)
{
    const UrRouting *routing = job->input->routing;
    const size_t count = rows_at_point(routing), listener = (size_t)like.listener;
    g_autofree UrScore *scores = g_new(UrScore, count);
    g_autofree UrRowCurves *curves = g_new0(UrRowCurves, count);
    for (size_t i = 0; i < count; i++) {
        scores[i] = like;
        scores[i].input = routing->is_for_speakers ? i : listener;
        scores[i].plain = routing->own_speakers[scores[i].input];
        scores[i].speaker = routing->is_for_speakers ? (int)scores[i].plain : -1;
        scores[i].due = job->inverse->due(job->input, job->prepared, scores[i].input, point);
    }
    ur_score_rows(trial, &job->result->scene->scoring, scores, curves, count);
    for (size_t i = 0; i < count; i++)
        rows[i] = (Row){scores[i], curves[i], ur_trial_ref(trial)};
    if (routing->is_for_speakers || routing->input_count == 1 || like.is_outside)
        return;
    ur_add_heard_energies(trial, like.output, job->energies + listener * routing->input_count);
    job->points[listener]++;
}

static bool score_microphone(const Job *job, size_t microphone, bool leave_out)
{
    const UrResult *result = job->result;
    g_autoptr(UrSignals) filters =
        leave_out ? job->inverse->design_without(job->input, job->prepared, microphone)
                  : ur_signals_ref(result->filters);
    if (!filters)
        return false;
    const UrRouting *routing = job->input->routing;
    const UrVector point = job->input->setup->microphones[microphone];
    const int listener = ur_routing_listener_at(routing, point);
    const UrScore like = {.microphone = (int)microphone,
                          .output = microphone,
                          .listener =
                              listener < 0 ? (int)nearest_listener(routing, point) : listener,
                          .basis = leave_out ? UR_BASIS_LEFT_OUT : UR_BASIS_UNSEEN,
                          .is_outside = listener < 0};
    GArray *rows = like.is_outside ? job->outside : job->inside;
    const guint first = rows->len;
    g_array_set_size(rows, first + (guint)rows_at_point(routing));
    score_point(job, &(UrTrial){filters, result->truth, result->room}, point, like,
                &g_array_index(rows, Row, first));
    return true;
}

/* One synthetic response at `point`, as a truth with a single microphone. */
static UrTruth *draw_truth(const Job *job, UrVector point, guint32 seed)
{
    g_autoptr(UrSignals) drawn = job->inverse->draw(job->input, job->prepared, point, seed);
    if (!drawn)
        return NULL;
    UrSetup setup = *job->input->setup;
    setup.microphone_count = 1;
    setup.microphones[0] = point;
    return ur_truth_new(drawn, NULL, &setup, job->result->scene->scoring.band);
}

static void clear_row(void *data)
{
    Row *row = data;
    ur_row_curves_clear(&row->curves);
    ur_trial_unref(&row->trial);
}

/* A row holds the mean over points of the listener's ball, and the signals of the first of them. */
static bool predict(const Job *job, size_t listener, bool is_preview)
{
    const UrRouting *routing = job->input->routing;
    UrVector points[UR_MAX_BALL_POINTS];
    const size_t places = ur_ball_points(routing->listeners[listener], points);
    const size_t draws = is_preview ? PREVIEW_POINTS : MAX(places, LEAST_DRAWS);
    const size_t count = rows_at_point(routing);
    const UrScore like = {.microphone = -1, .listener = (int)listener, .basis = UR_BASIS_PREDICTED};
    const UrSignals *filters = job->result->filters;
    const guint first = job->inside->len;
    g_autofree UrScore *scores = g_new(UrScore, (count * draws));
    g_autofree Row *rows = g_new(Row, count);
    for (size_t draw = 0; draw < draws; draw++) {
        const UrVector point = points[draw * places / draws];
        g_autoptr(UrTruth) truth = draw_truth(job, point, (guint32)(listener * draws + draw));
        if (!truth)
            return false;
        g_autoptr(UrRoomPaths) room =
            ur_room_paths_new(truth->responses, filters->length, true, NULL);
        score_point(job, &(UrTrial){filters, truth, room}, point, like, rows);
        for (size_t i = 0; i < count; i++) {
            scores[i * draws + draw] = rows[i].score;
            if (draw == 0)
                g_array_append_val(job->inside, rows[i]);
            else
                clear_row(&rows[i]);
        }
    }
    for (size_t i = 0; i < count; i++)
        ur_score_average(&g_array_index(job->inside, Row, first + i).score, scores + i * draws,
                         draws);
    return true;
}

/* An input's energy at its own listener, over that at all others. Each listener's comes from the
 * filters that scored there, so no recording of the design takes part. */
static double separation(const Job *job, size_t input)
{
    const size_t count = job->input->routing->input_count;
    double own = 0, others = 0;
    for (size_t listener = 0; listener < count; listener++)
        *(listener == input ? &own : &others) +=
            job->energies[listener * count + input] / job->points[listener];
    return own > 0 && others > 0 ? 10 * log10(own / others) : NAN;
}

static int by_input(const void *a, const void *b)
{
    return (int)((const Row *)a)->score.input - (int)((const Row *)b)->score.input;
}

static void hand_over(const Job *job)
{
    UrResult *result = job->result;
    result->row_count = job->inside->len;
    result->outside_count = job->outside->len;
    g_array_sort(job->inside, by_input);
    g_array_sort(job->outside, by_input);
    const size_t total = result->row_count + result->outside_count;
    result->scores = g_new(UrScore, total);
    result->curves = g_new(UrRowCurves, total);
    result->trials = g_new(UrTrial, total);
    for (size_t i = 0; i < total; i++) {
        const bool is_inside = i < result->row_count;
        const Row *row = is_inside ? &g_array_index(job->inside, Row, i)
                                   : &g_array_index(job->outside, Row, i - result->row_count);
        result->scores[i] = row->score;
        result->curves[i] = row->curves;
        result->trials[i] = row->trial;
        if (is_inside && !job->input->routing->is_for_speakers)
            result->scores[i].separation_db = separation(job, row->score.input);
    }
    g_array_set_clear_func(job->inside, NULL);
    g_array_set_clear_func(job->outside, NULL);
}

static GArray *new_rows(void)
{
    GArray *rows = g_array_new(FALSE, TRUE, sizeof(Row));
    g_array_set_clear_func(rows, clear_row);
    return rows;
}

static bool has_row(const Job *job, size_t listener)
{
    for (guint i = 0; i < job->inside->len; i++)
        if (g_array_index(job->inside, Row, i).score.listener == (int)listener)
            return true;
    return false;
}

bool ur_result_score_listeners(UrResult *result, const UrInverseInput *input, const void *prepared,
                               bool is_preview)
{
    const size_t listeners = input->routing->listener_count;
    const size_t microphones = input->setup->microphone_count;
    g_autoptr(GArray) inside = new_rows();
    g_autoptr(GArray) outside = new_rows();
    g_autofree double *energies = g_new0(double, (listeners * input->routing->input_count));
    g_autofree double *points = g_new0(double, listeners);
    const Job job = {result, input,   prepared, ur_scene_inverse(result->scene)->for_listeners,
                     inside, outside, energies, points};

    /* Leaving out the only microphone would score a design that knows nothing. */
    const bool leave_out = ur_scene_leaves_out(result->scene);
    size_t recorded = 0;
    for (size_t microphone = 0; microphone < microphones; microphone++)
        recorded += count_recorded(result->truth, microphone) > 0;
    const bool can_score = !leave_out || recorded > 1;
    result->is_preview = is_preview && leave_out && can_score;

    for (size_t microphone = 0; can_score && !result->is_preview && microphone < microphones;
         microphone++)
        if (count_recorded(result->truth, microphone) == input->setup->speaker_count &&
            (!ur_progress_step(input->progress, (double)microphone / (double)microphones,
                               _("Scoring each microphone"), NULL) ||
             !score_microphone(&job, microphone, leave_out)))
            return false;
    for (size_t listener = 0; listener < listeners; listener++)
        if (!has_row(&job, listener) && !predict(&job, listener, result->is_preview))
            return false;
    hand_over(&job);
    return true;
}
