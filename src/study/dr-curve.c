#include "study/dr-curve.h"

#include <glib/gi18n.h>

#include "scene/derived.h"
#include "scene/routing.h"
#include "scene/stages.h"

#define LONGEST_CAUSAL_DELAY_S 0.1

double ur_varied_get(UrVaried varied, const UrScene *scene)
{
    switch (varied) {
    case UR_VARY_TAU:
        return scene->design.tau;
    case UR_VARY_ABSORPTION:
        return ur_scene_mean_absorption(scene);
    case UR_VARY_BETA:
        return scene->design.beta;
    default:
        return scene->design.delay;
    }
}

void ur_varied_set(UrVaried varied, UrScene *scene, double value)
{
    if (varied == UR_VARY_ABSORPTION)
        ur_scene_set_mean_absorption(scene, value);
    else
        *(varied == UR_VARY_TAU    ? &scene->design.tau
          : varied == UR_VARY_BETA ? &scene->design.beta
                                   : &scene->design.delay) = value;
}

static void plan_geometric(UrDrCurve *curve, double first, double ratio, size_t count)
{
    for (curve->count = 0; curve->count < count; curve->count++)
        curve->values[curve->count] = first * pow(ratio, (double)curve->count);
}

/* Scores change fastest at short delays, and for the causal inverse only there. */
static void plan_delays(UrDrCurve *curve, const UrScene *scene)
{
    static const double shares[] = {0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1};
    const double duration = (double)ur_scene_filter_length(scene) / scene->simulation.rate;
    const double useful = ur_scene_has_listeners(scene)
                              ? LONGEST_CAUSAL_DELAY_S
                              : ur_parameter_find("inversion", "delay")->slider_max;
    const double longest = MIN(useful, 0.9 * duration);
    for (curve->count = 0; curve->count < G_N_ELEMENTS(shares); curve->count++)
        curve->values[curve->count] = longest * shares[curve->count];
}

UrDrCurve ur_dr_curve_plan(UrVaried varied, const UrScene *scene)
{
    /* The doublings hold the paper's own values of τ and ā. */
    UrDrCurve curve = {varied};
    if (varied == UR_VARY_TAU)
        plan_geometric(&curve, 0.005, 2, 9);
    else if (varied == UR_VARY_ABSORPTION)
        plan_geometric(&curve, 0.005, 2, 8);
    else if (varied == UR_VARY_BETA)
        plan_geometric(&curve, 1e-5, 10, 9);
    else
        plan_delays(&curve, scene);
    return curve;
}

/* The scene that a curve varies, in the mode of its own scene. */
static UrScene *scene_of_curve(UrVaried varied, const UrScene *scene)
{
    UrScene *copy = ur_scene_copy(scene);
    if (varied == UR_VARY_TAU)
        copy->design.method = UR_METHOD_WINDOWED;
    return copy;
}

static bool walls_are_close(const UrScene *a, const UrScene *b)
{
    const UrRoom first = ur_scene_room(a), second = ur_scene_room(b);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            if (fabs(first.absorption[wall][band] - second.absorption[wall][band]) > 1e-6)
                return false;
    return true;
}

bool ur_dr_curve_holds(UrVaried varied, const UrScene *a, const UrScene *b)
{
    g_autoptr(UrScene) first = scene_of_curve(varied, a);
    g_autoptr(UrScene) second = scene_of_curve(varied, b);
    first->design.mode = second->design.mode;
    ur_varied_set(varied, first, ur_varied_get(varied, second));
    /* Scaling the walls there and back does not give the same digits. */
    if (varied == UR_VARY_ABSORPTION && walls_are_close(first, second))
        first->room.walls = second->room.walls;
    return ur_stage_holds(UR_STAGE_SCORE, first, second);
}

/* The point farthest from any that is done, so that the curve's shape shows early. */
static size_t next_point(const UrDrCurve *curve)
{
    size_t next = curve->count / 2, widest = 0;
    for (size_t i = 0; curve->done_count > 0 && i < curve->count; i++) {
        size_t gap = curve->count;
        for (size_t j = 0; j < curve->count; j++)
            if (curve->done[j])
                gap = MIN(gap, MAX(i, j) - MIN(i, j));
        if (gap > widest) {
            widest = gap;
            next = i;
        }
    }
    return next;
}

bool ur_dr_curve_step(UrDrCurve *curve, UrPipeline *pipeline, const UrScene *scene,
                      const UrProgress *progress, GError **error)
{
    if (curve->done_count == curve->count)
        return true;
    const size_t point = next_point(curve);
    g_autoptr(UrScene) trial = scene_of_curve(curve->varied, scene);
    ur_varied_set(curve->varied, trial, curve->values[point]);
    const UrProgress quiet = ur_progress_quiet(progress);
    for (size_t turn = 0; turn < 2; turn++) {
        /* Starting with the mode that the last point ended on saves a solve when only D moves. */
        trial->design.mode = (curve->done_count + turn) % 2 ? UR_MODE_MATRIX : UR_MODE_SCALAR;
        curve->means[point][trial->design.mode] = ur_score_mean(NULL, 0);
        if (trial->design.mode != scene->design.mode && !ur_scene_validate(trial, NULL, NULL))
            continue;
        g_autoptr(UrResult) result = ur_pipeline_run(pipeline, trial, &quiet, error);
        if (!result)
            return false;
        curve->means[point][trial->design.mode] = ur_score_mean(result->scores, result->row_count);
    }
    curve->done[point] = true;
    curve->done_count++;
    return true;
}

bool ur_dr_curve_complete(UrDrCurve *curve, UrPipeline *pipeline, const UrScene *scene,
                          const UrProgress *progress, GError **error)
{
    while (curve->done_count < curve->count)
        if (!ur_progress_step(progress, (double)curve->done_count / (double)curve->count,
                              _("Filling in the curve"), error) ||
            !ur_dr_curve_step(curve, pipeline, scene, progress, error))
            return false;
    return true;
}
