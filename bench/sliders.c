/* The pipeline, driven as the window's sliders drive it. */
#include "bench.h"
#include "scene/derived.h"
#include "study/dr-curve.h"
#include "study/listener-rows.h"

typedef struct {
    UrPipeline *pipeline;
    const UrScene *scene;
    Move move;
    Until until;
} Slider;

static void run_pipeline(UrPipeline *pipeline, const UrScene *scene, Until until)
{
    g_autoptr(GError) error = NULL;
    if (until == UNTIL_FILTERS)
        ur_signals_unref(ur_pipeline_filters(pipeline, scene, NULL, &error));
    else if (until == UNTIL_PREVIEW)
        ur_result_unref(ur_pipeline_preview(pipeline, scene, NULL, &error));
    else
        ur_result_unref(ur_pipeline_run(pipeline, scene, NULL, &error));
    if (error)
        give_up(error->message);
}

static void move_slider(int run, void *data)
{
    const Slider *slider = data;
    g_autoptr(UrScene) scene = ur_scene_copy(slider->scene);
    const double factor = 1 + 0.01 * run;
    switch (slider->move) {
    case MOVE_BETA:
        scene->design.beta *= factor;
        break;
    case MOVE_DELAY:
        scene->design.delay *= factor;
        break;
    case MOVE_TAU:
        scene->design.tau *= factor;
        break;
    case MOVE_ABSORPTION:
        ur_scene_set_mean_absorption(scene, ur_scene_mean_absorption(scene) * factor);
        break;
    case MOVE_MICROPHONE:
        scene->points.microphones[0].position.x += 0.001 * run;
        break;
    case MOVE_DRIFT:
        scene->design.drift *= factor;
        break;
    }
    run_pipeline(slider->pipeline, scene, slider->until);
}

Timing time_move(const UrScene *scene, Move move, Until until)
{
    const bool leaves_out = until == UNTIL_SCORES && ur_scene_leaves_out(scene);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    return time_work(move_slider, &(Slider){pipeline, scene, move, until}, leaves_out ? 3 : 11);
}

static void design_afresh(int run, void *data)
{
    const Slider *slider = data;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    run_pipeline(pipeline, slider->scene, UNTIL_FILTERS);
}

Timing time_fresh_filters(const UrScene *scene)
{
    return time_work(design_afresh, &(Slider){.scene = scene}, 11);
}

static void sweep(int run, void *data)
{
    const Slider *slider = data;
    static const UrVaried both[] = {UR_VARY_TAU, UR_VARY_ABSORPTION};
    for (size_t i = 0; i < G_N_ELEMENTS(both); i++) {
        g_autoptr(UrPipeline) fork = ur_pipeline_fork(slider->pipeline);
        UrDrCurve curve = ur_dr_curve_plan(both[i], slider->scene);
        g_autoptr(GError) error = NULL;
        if (!ur_dr_curve_complete(&curve, fork, slider->scene, NULL, &error))
            give_up(error->message);
    }
}

Timing time_dr_sweeps(const UrScene *scene)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    run_pipeline(pipeline, scene, UNTIL_SCORES);
    return time_work(sweep, &(Slider){pipeline, scene}, 3);
}
