#include "panes/pane-cache.h"

#include <glib/gi18n.h>

#include "panes/parts.h"

UrPaneCache *ur_pane_cache_new(const UrScene *scene, size_t speaker, size_t microphone,
                               GError **error)
{
    if (speaker >= scene->points.speaker_count) {
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID,
                    _("there is no loudspeaker %zu; the scene’s last is number %zu"), speaker + 1,
                    scene->points.speaker_count);
        return NULL;
    }
    if (microphone >= scene->points.microphone_count) {
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID,
                    _("there is no microphone %zu; the scene’s last is number %zu"), microphone + 1,
                    scene->points.microphone_count);
        return NULL;
    }
    UrPaneCache *cache = g_new0(UrPaneCache, 1);
    cache->input = (UrPaneInput){.scene = scene, .speaker = speaker, .microphone = microphone};
    cache->pipeline = ur_pipeline_new_interactive();
    return cache;
}

void ur_pane_cache_free(UrPaneCache *cache)
{
    ur_result_unref(cache->result);
    ur_pipeline_free(cache->pipeline);
    g_free(cache);
}

bool ur_pane_cache_get_result(UrPaneCache *cache, const UrProgress *progress, GError **error)
{
    if (!cache->result)
        cache->result = ur_pipeline_run(cache->pipeline, cache->input.scene, progress, error);
    cache->input.result = cache->result;
    return cache->result != NULL;
}

bool ur_pane_cache_get(UrPaneCache *cache, const UrPane *pane, const UrProgress *progress,
                       GError **error)
{
    UrPaneInput *input = &cache->input;
    if (pane->needs & (UR_NEEDS_RESULT | UR_NEEDS_DR_CURVE) &&
        !ur_pane_cache_get_result(cache, progress, error))
        return false;
    if (pane->needs & UR_NEEDS_DR_CURVE && !input->curves[pane->varied] &&
        !ur_why_idle(pane->varied, input->scene)) {
        g_autoptr(UrPipeline) trials = ur_pipeline_fork(cache->pipeline);
        UrDrCurve *curve = &cache->curves[pane->varied];
        *curve = ur_dr_curve_plan(pane->varied, input->scene);
        if (!ur_dr_curve_complete(curve, trials, input->scene, progress, error))
            return false;
        input->curves[pane->varied] = curve;
    }
    if (pane->needs & UR_NEEDS_SWEET_SPOT &&
        (!input->sweet_spot || input->sweet_spot->lacks_moves)) {
        g_autoptr(UrPipeline) trials = ur_pipeline_fork(cache->pipeline);
        if (!ur_sweet_spot_compute(&cache->sweet_spot, trials, input->scene, progress, error))
            return false;
        input->sweet_spot = &cache->sweet_spot;
    }
    return true;
}

bool ur_pane_cache_get_variant(UrPaneCache *cache, const UrPane *pane, size_t variant,
                               const UrProgress *progress, GError **error)
{
    if (!(pane->needs & UR_NEEDS_SWEET_SPOT) || ur_sweet_spot_variant_moves(variant))
        return ur_pane_cache_get(cache, pane, progress, error);
    g_autoptr(UrPipeline) trials = ur_pipeline_fork(cache->pipeline);
    const bool done = ur_sweet_spot_compute_in_place(&cache->sweet_spot, trials, cache->input.scene,
                                                     progress, error);
    cache->input.sweet_spot = done ? &cache->sweet_spot : NULL;
    return done;
}
