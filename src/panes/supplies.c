#include "panes/supplies.h"

#include <glib/gi18n.h>

UrSupplies *ur_supplies_new(const UrScene *scene, size_t speaker, size_t microphone, GError **error)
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
    UrSupplies *supplies = g_new0(UrSupplies, 1);
    supplies->input = (UrPaneInput){.scene = scene, .speaker = speaker, .microphone = microphone};
    supplies->pipeline = ur_pipeline_new_interactive();
    return supplies;
}

void ur_supplies_free(UrSupplies *supplies)
{
    ur_result_unref(supplies->result);
    ur_pipeline_free(supplies->pipeline);
    g_free(supplies);
}

bool ur_supplies_get_result(UrSupplies *supplies, const UrProgress *progress, GError **error)
{
    if (!supplies->result)
        supplies->result =
            ur_pipeline_run(supplies->pipeline, supplies->input.scene, progress, error);
    supplies->input.result = supplies->result;
    return supplies->result != NULL;
}

bool ur_supplies_get(UrSupplies *supplies, const UrPane *pane, const UrProgress *progress,
                     GError **error)
{
    UrPaneInput *input = &supplies->input;
    if (pane->needs & (UR_NEEDS_RESULT | UR_NEEDS_DR_CURVE) &&
        !ur_supplies_get_result(supplies, progress, error))
        return false;
    if (pane->needs & UR_NEEDS_DR_CURVE && !input->curves[pane->varied]) {
        g_autoptr(UrPipeline) trials = ur_pipeline_fork(supplies->pipeline);
        UrDrCurve *curve = &supplies->curves[pane->varied];
        *curve = ur_dr_curve_plan(pane->varied, input->scene);
        if (!ur_dr_curve_complete(curve, trials, input->scene, progress, error))
            return false;
        input->curves[pane->varied] = curve;
    }
    if (pane->needs & UR_NEEDS_SWEET_SPOT && !input->sweet_spot) {
        g_autoptr(UrPipeline) trials = ur_pipeline_fork(supplies->pipeline);
        if (!ur_sweet_spot_compute(&supplies->sweet_spot, trials, input->scene, progress, error))
            return false;
        input->sweet_spot = &supplies->sweet_spot;
    }
    return true;
}
