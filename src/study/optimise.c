/* A coarse grid, then a pattern search with halving steps, in the logarithms of β and τ. */
#include "study/optimise.h"

#include <glib/gi18n.h>

#include "scene/stages.h"

enum { GRID_BETAS = 5, GRID_TAUS = 5, HALVINGS = 4, MOST_MOVES = 4, EXPECTED_TRIALS = 70 };

/* Gains smaller than this are not worth moving a slider for. */
#define LEAST_GAIN_DB 0.002

typedef struct {
    UrPipeline *pipeline;
    UrScene *trial;
    UrDesign best;
    double best_db;
    size_t trials;
    const UrParameter *beta, *tau;
    const UrProgress *progress;
    GError **error;
} Search;

/* Within the slider's reach, and as one would type it. */
static double tidy(const UrParameter *parameter, double value)
{
    const double inside = CLAMP(value, parameter->slider_min, parameter->slider_max);
    return isnan(value) ? NAN : g_ascii_strtod(ur_number_significant(inside, 3).text, NULL);
}

static bool try_values(Search *search, double beta, double tau)
{
    const double fraction = fmin((double)search->trials++ / EXPECTED_TRIALS, 0.99);
    if (!ur_progress_step(search->progress, fraction, _("Optimising"), search->error))
        return false;
    search->trial->design.beta = beta;
    search->trial->design.tau = tau;
    const UrProgress quiet = ur_progress_quiet(search->progress);
    g_autoptr(UrResult) result =
        ur_pipeline_run(search->pipeline, search->trial, &quiet, search->error);
    if (!result)
        return false;
    const double db = ur_score_mean(result->scores, result->row_count).matched_dr_db;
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

static bool search_grid(Search *search, bool has_tau)
{
    for (int t = 0; t <= (has_tau ? GRID_TAUS : 0); t++) {
        const double tau = !has_tau        ? search->best.tau
                           : t < GRID_TAUS ? along(search->tau, t, GRID_TAUS)
                                           : NAN;
        for (int b = 0; b < GRID_BETAS; b++)
            if (!try_values(search, along(search->beta, b, GRID_BETAS), tau))
                return false;
    }
    return true;
}

static bool try_neighbours(Search *search, bool has_tau, double beta_factor, double tau_factor)
{
    const double beta = search->best.beta, tau = search->best.tau;
    if (!try_values(search, tidy(search->beta, beta * beta_factor), tau) ||
        !try_values(search, tidy(search->beta, beta / beta_factor), tau))
        return false;
    return !has_tau || isnan(tau) ||
           (try_values(search, search->best.beta, tidy(search->tau, tau * tau_factor)) &&
            try_values(search, search->best.beta, tidy(search->tau, tau / tau_factor)));
}

UrScene *ur_optimise(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                     GError **error)
{
    g_autoptr(UrScene) trial = ur_scene_copy(scene);
    Search search = {.pipeline = pipeline,
                     .trial = trial,
                     .best = scene->design,
                     .best_db = -INFINITY,
                     .beta = ur_parameter_find("inversion", "beta"),
                     .tau = ur_parameter_find("inversion", "tau"),
                     .progress = progress,
                     .error = error};
    const bool has_tau = ur_parameter_feeds(search.tau, scene, ~0U);
    if (!try_values(&search, scene->design.beta, scene->design.tau) ||
        !search_grid(&search, has_tau))
        return NULL;
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double step = ldexp(1, -halving);
        double before = -INFINITY;
        for (int move = 0; move < MOST_MOVES && search.best_db > before; move++) {
            before = search.best_db;
            if (!try_neighbours(&search, has_tau, pow(10, step), pow(2, step)))
                return NULL;
        }
    }
    trial->design = search.best;
    return g_steal_pointer(&trial);
}
