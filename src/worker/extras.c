#include "worker/extras.h"

#include "scene/patterns.h"
#include "scene/stages.h"

bool ur_extra_value_holds(const UrExtraValue *value, const UrScene *scene)
{
    if (!value)
        return false;
    if (value->extra == UR_EXTRA_SWEET_SPOT)
        return ur_stage_holds(UR_STAGE_SWEET_SPOT, value->scene, scene);
    return ur_dr_curve_holds((UrVaried)value->extra, value->scene, scene);
}

bool ur_extra_value_serves(const UrExtraValue *value, const UrScene *scene)
{
    return value && value->finished && ur_extra_value_holds(value, scene);
}

static void advance_curve(UrExtraValue *value, const UrExtraValue *so_far, UrPipeline *trials,
                          const UrProgress *progress)
{
    UrDrCurve *curve = &value->curve;
    *curve = ur_extra_value_holds(so_far, value->scene)
                 ? so_far->curve
                 : ur_dr_curve_plan((UrVaried)value->extra, value->scene);
    value->finished = curve->done_count == curve->count ||
                      !ur_dr_curve_step(curve, trials, value->scene, progress, NULL) ||
                      curve->done_count == curve->count;
}

/* Patterns make the map slow, so the turns and the drifts then come first. */
static void compute_sweet_spot(UrExtraValue *value, const UrExtraValue *so_far, UrPipeline *trials,
                               const UrProgress *progress)
{
    g_autofree UrSweetSpot *spot = g_new0(UrSweetSpot, 1);
    const bool in_place =
        ur_scene_has_patterns(value->scene) && !ur_extra_value_holds(so_far, value->scene);
    if ((in_place ? ur_sweet_spot_compute_in_place
                  : ur_sweet_spot_compute)(spot, trials, value->scene, progress, NULL))
        value->sweet_spot = g_steal_pointer(&spot);
    value->finished = !in_place || !value->sweet_spot;
}

static void clear(void *data)
{
    UrExtraValue *value = data;
    ur_scene_free(value->scene);
    g_free(value->sweet_spot);
}

UrExtraValue *ur_extra_advance(UrExtra extra, const UrExtraValue *so_far, UrPipeline *trials,
                               const UrScene *scene, const UrProgress *progress)
{
    g_autoptr(UrExtraValue) value = ur_shared_new(sizeof(UrExtraValue), clear);
    value->extra = extra;
    value->scene = ur_scene_copy(scene);
    if (extra == UR_EXTRA_SWEET_SPOT)
        compute_sweet_spot(value, so_far, trials, progress);
    else
        advance_curve(value, so_far, trials, progress);
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&value);
}
