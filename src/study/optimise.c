/* A coarse grid, then a pattern search with halving steps, in the logarithms of the settings. */
#include "study/optimise.h"

#include <glib/gi18n.h>

#include "scene/derived.h"
#include "scene/routing.h"
#include "scene/stages.h"

enum { GRID_BETAS = 5, GRID_TAUS = 5, HALVINGS = 4, MOST_MOVES = 4, EXPECTED_TRIALS = 70 };

/* Gains smaller than this are not worth moving a slider for. */
#define LEAST_GAIN_DB 0.002
/* A better verdict outweighs any gain in clarity. */
#define VERDICT_WORTH_DB 1000.0

typedef struct {
    UrPipeline *pipeline;
    UrScene *trial;
    UrDesign best;
    double best_db;
    UrGoal goal;
    size_t trials, expected_trials;
    const UrParameter *beta, *tau, *delay;
    const UrProgress *progress;
    GError **error;
} Search;

/* Within the slider's reach, and as one would type it. */
static double tidy(const UrParameter *parameter, double value)
{
    const double inside = CLAMP(value, parameter->slider_min, parameter->slider_max);
    return isnan(value) ? NAN : g_ascii_strtod(ur_number_significant(inside, 3).text, NULL);
}

static double merit_db(const UrResult *result, UrGoal goal)
{
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    if (goal == UR_GOAL_MATCHED_DR)
        return mean.matched_dr_db;
    const UrListeningGains gains = mean.listening.total;
    return VERDICT_WORTH_DB * ur_listening_verdict(gains) + gains.clarity_gain_db -
           fmax(gains.lead_in_db - UR_HARMS_ABOVE_LEAD_IN_DB, 0);
}

static bool try_values(Search *search, double beta, double tau, double delay)
{
    const double fraction = fmin((double)search->trials++ / (double)search->expected_trials, 0.99);
    if (!ur_progress_step(search->progress, fraction, _("Optimising"), search->error))
        return false;
    search->trial->design.beta = beta;
    search->trial->design.tau = tau;
    search->trial->design.delay = delay;
    /* A longer delay may not fit into the filter. */
    if (delay > search->best.delay && !ur_scene_validate(search->trial, NULL, NULL))
        return true;
    const UrProgress quiet = ur_progress_quiet(search->progress);
    g_autoptr(UrResult) result =
        ur_pipeline_run(search->pipeline, search->trial, &quiet, search->error);
    if (!result)
        return false;
    const double db = merit_db(result, search->goal);
    if (db > search->best_db + LEAST_GAIN_DB) {
        search->best = search->trial->design;
        search->best_db = db;
    }
    return true;
}

static double along(const UrParameter *parameter, int step, int steps)
{
    const double ratio = parameter->slider_max / parameter->slider_min;
    return tidy(parameter, parameter->slider_min * pow(ratio, (double)step / (steps - 1)));
}

static bool search_grid(Search *search, bool has_tau, double delay)
{
    for (int t = 0; t <= (has_tau ? GRID_TAUS : 0); t++) {
        const double tau = !has_tau        ? search->best.tau
                           : t < GRID_TAUS ? along(search->tau, t, GRID_TAUS)
                                           : NAN;
        for (int b = 0; b < GRID_BETAS; b++)
            if (!try_values(search, along(search->beta, b, GRID_BETAS), tau, delay))
                return false;
    }
    return true;
}

static bool try_neighbours(Search *search, bool has_tau, double step)
{
    const UrDesign from = search->best, *best = &search->best;
    for (int sign = 1; sign >= -1; sign -= 2)
        if (!try_values(search, tidy(search->beta, from.beta * pow(10, sign * step)), from.tau,
                        from.delay))
            return false;
    for (int sign = 1; sign >= -1 && has_tau && !isnan(from.tau); sign -= 2)
        if (!try_values(search, best->beta, tidy(search->tau, from.tau * exp2(sign * step)),
                        from.delay))
            return false;
    for (int sign = 1; sign >= -1 && search->goal == UR_GOAL_CLARITY; sign -= 2)
        if (!try_values(search, best->beta, best->tau,
                        tidy(search->delay, from.delay * exp2(sign * step))))
            return false;
    return true;
}

static bool search_pattern(Search *search, bool has_tau)
{
    for (int halving = 0; halving < HALVINGS; halving++) {
        double before = -INFINITY;
        for (int move = 0; move < MOST_MOVES && search->best_db > before; move++) {
            before = search->best_db;
            if (!try_neighbours(search, has_tau, ldexp(1, -halving)))
                return false;
        }
    }
    return true;
}

/* The delay that leaves a filter all the time ahead of the sound that is no lead-in, counted from
 * the shortest or the longest flight to a listener. */
static double delay_without_lead_in(const UrScene *scene, bool of_longest)
{
    const UrRouting routing = ur_scene_routing(scene);
    double distance = NAN;
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
        for (size_t listener = 0; listener < routing.listener_count; listener++)
            distance = (of_longest ? fmax : fmin)(
                distance, ur_distance(ur_scene_centred(scene, UR_SPEAKER, speaker),
                                      routing.listeners[listener].position));
    return distance / ur_scene_speed(scene) + UR_HEAD_START_S;
}

/* The causal inverse sends nothing early, so once the farthest loudspeaker has its whole head
 * start, more delay only adds a wait. */
static bool search_causal(Search *search)
{
    const UrDesign own = search->best;
    const double enough = tidy(search->delay, delay_without_lead_in(search->trial, true));
    search->expected_trials = 2;
    return try_values(search, own.beta, own.tau, own.delay) &&
           (enough <= own.delay || try_values(search, own.beta, own.tau, enough));
}

static bool search_sliders(Search *search)
{
    const UrDesign own = search->best;
    const bool has_tau = ur_parameter_feeds(search->tau, search->trial, ~0U);
    const double brief = tidy(search->delay, delay_without_lead_in(search->trial, false));
    const bool tries_brief = search->goal == UR_GOAL_CLARITY && brief != own.delay;
    search->expected_trials = tries_brief ? 2 * EXPECTED_TRIALS : EXPECTED_TRIALS;
    return try_values(search, own.beta, own.tau, own.delay) &&
           search_grid(search, has_tau, own.delay) &&
           (!tries_brief || search_grid(search, has_tau, brief)) && search_pattern(search, has_tau);
}

UrScene *ur_optimise(UrPipeline *pipeline, const UrScene *scene, UrGoal goal,
                     const UrProgress *progress, GError **error)
{
    if (!ur_scene_validate(scene, NULL, error))
        return NULL;
    g_autoptr(UrScene) trial = ur_scene_copy(scene);
    Search search = {.pipeline = pipeline,
                     .trial = trial,
                     .best = trial->design,
                     .best_db = -INFINITY,
                     .goal = goal,
                     .beta = ur_parameter_find("inversion", "beta"),
                     .tau = ur_parameter_find("inversion", "tau"),
                     .delay = ur_parameter_find("inversion", "delay"),
                     .progress = progress,
                     .error = error};
    if (!(ur_scene_has_listeners(scene) ? search_causal : search_sliders)(&search))
        return NULL;
    trial->design = search.best;
    return g_steal_pointer(&trial);
}
