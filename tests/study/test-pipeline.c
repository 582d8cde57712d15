#include <string.h>

#include "core/parallel.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "study/dr-curve.h"
#include "study/optimise.h"
#include "support/support.h"

static UrScene *small_cube(void)
{
    UrScene *scene = ur_scene_new_paper();
    scene->simulation.rate = 8000;
    scene->simulation.length = 4096;
    scene->design.delay = 0.2;
    return scene;
}

static UrResult *run(UrPipeline *pipeline, const UrScene *scene)
{
    g_autoptr(UrPipeline) fresh = ur_pipeline_new();
    g_autoptr(GError) error = NULL;
    UrResult *result = ur_pipeline_run(pipeline ? pipeline : fresh, scene, NULL, &error);
    g_assert_no_error(error);
    return result;
}

static double matched_dr(const UrScene *scene)
{
    g_autoptr(UrResult) result = run(NULL, scene);
    return ur_score_mean(result->scores, result->row_count).matched_dr_db;
}

static bool same_samples(const UrSignals *a, const UrSignals *b)
{
    bool same = a->channels == b->channels && a->length == b->length;
    for (size_t channel = 0; same && channel < a->channels; channel++)
        for (size_t n = 0; same && n < a->length; n++)
            same = ur_signals_channel(a, channel)[n] == ur_signals_channel(b, channel)[n];
    return same;
}

static void assert_same_result(const UrResult *a, const UrResult *b)
{
    g_assert_true(same_samples(a->filters, b->filters));
    g_assert_true(same_samples(a->truth->responses, b->truth->responses));
    g_assert_cmpmem(a->scores, a->row_count * sizeof(UrScore), b->scores,
                    b->row_count * sizeof(UrScore));
}

static void test_only_touched_stages_rerun(void)
{
    static const UrStage stages[] = {UR_STAGE_MODEL, UR_STAGE_TRUTH,   UR_STAGE_PREPARE,
                                     UR_STAGE_SOLVE, UR_STAGE_FILTERS, UR_STAGE_SCORE};
    static const struct {
        const char *change;
        size_t runs[G_N_ELEMENTS(stages)];
    } steps[] = {
        {"inversion.beta=0.01", {4, 1, 1, 1, 1, 1}},
        {"inversion.beta=0.01", {0, 0, 0, 0, 0, 0}},
        {"evaluation.tmin=0.004", {0, 0, 0, 0, 0, 1}},
        {"inversion.delay=0.1", {0, 0, 0, 0, 1, 1}},
        {"inversion.beta=0.1", {0, 0, 0, 1, 1, 1}},
        {"inversion.mode=scalar", {0, 0, 0, 1, 1, 1}},
        {"inversion.tau=off", {0, 0, 1, 1, 1, 1}},
        {"room.absorption=0.1", {4, 0, 1, 1, 1, 1}},
        {"microphone 2.position=0.1 0.2 0.3", {2, 1, 1, 1, 1, 1}},
        {"speaker 3.position=0.5 -0.2 0.3", {2, 1, 1, 1, 1, 1}},
        {"stand-in.noise=-40", {0, 1, 0, 0, 0, 1}},
        {"evaluation.band=100 3000", {0, 1, 0, 0, 0, 1}},
        {"evaluation.against=model", {0, 1, 0, 0, 0, 1}},
        {"inversion.method=robust", {0, 0, 1, 1, 1, 1}},
        {"inversion.delay=0.15", {0, 0, 0, 0, 1, 1}},
        {"inversion.method=windowed", {0, 0, 1, 1, 1, 1}},
        {"inversion.length=6000", {0, 0, 1, 1, 1, 1}},
    };
    g_autoptr(UrScene) scene = small_cube();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    size_t total[UR_STAGE_COUNT] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_test_message("%s", steps[i].change);
        g_assert_true(ur_scene_assign(scene, steps[i].change, NULL));
        g_autoptr(UrResult) cached = run(pipeline, scene);
        g_autoptr(UrResult) fresh = run(NULL, scene);
        assert_same_result(cached, fresh);
        for (size_t stage = 0; stage < G_N_ELEMENTS(stages); stage++) {
            total[stage] += steps[i].runs[stage];
            g_assert_cmpuint(ur_pipeline_stage_runs(pipeline, stages[stage]), ==, total[stage]);
        }
    }
}

static void test_thread_count_changes_nothing(void)
{
    g_autoptr(UrScene) scene = small_cube();
    ur_parallel_set_threads(1);
    g_autoptr(UrResult) alone = run(NULL, scene);
    ur_parallel_set_threads(7);
    g_autoptr(UrResult) together = run(NULL, scene);
    ur_parallel_set_threads(0);
    assert_same_result(alone, together);
}

static void test_stand_in_keeps_its_own_walls(void)
{
    g_autoptr(UrScene) scene = small_cube();
    g_autoptr(UrResult) before = run(NULL, scene);
    g_assert_cmpint(before->truth->against, ==, UR_AGAINST_SYNTHETIC);
    ur_scene_set_mean_absorption(scene, 0.3);
    g_autoptr(UrResult) after = run(NULL, scene);
    g_assert_true(same_samples(before->truth->responses, after->truth->responses));
    g_assert_false(same_samples(before->responses, after->responses));
    scene->stand_in.seed++;
    g_autoptr(UrResult) reseeded = run(NULL, scene);
    g_assert_false(same_samples(before->truth->responses, reseeded->truth->responses));
}

static void remove_stand_in_errors(UrScene *scene)
{
    scene->stand_in.position_error = scene->stand_in.speed_error = 0;
    scene->stand_in.wall_variation = 0;
    scene->stand_in.air_absorbs = false;
    scene->stand_in.noise_db = NAN;
}

static void test_stand_in_without_errors_is_the_model(void)
{
    g_autoptr(UrScene) scene = small_cube();
    remove_stand_in_errors(scene);
    g_autoptr(UrResult) result = run(NULL, scene);
    g_autoptr(UrSignals) model = ur_result_model_with_pulse(result, 1, 0);
    const float *truth = ur_signals_channel(result->truth->responses, 1);
    g_assert_cmpfloat(ur_test_error_db(model->samples, truth, model->length), <, -100);

    scene->stand_in.noise_db = -40;
    g_autoptr(UrResult) noisy = run(NULL, scene);
    const double peak = truth[ur_peak_index(truth, model->length)];
    const double noise = 1e-4 * peak * peak * (double)model->length;
    g_assert_cmpfloat_with_epsilon(
        ur_test_error_db(ur_signals_channel(noisy->truth->responses, 1), truth, model->length),
        10 * log10(noise / ur_energy(truth, model->length)), 0.3);
}

static void test_errors_make_the_model_drift(void)
{
    g_autoptr(UrScene) scene = small_cube();
    scene->stand_in.position_error = 0.005;
    g_autoptr(UrResult) result = run(NULL, scene);
    g_autoptr(UrSignals) model = ur_result_model_with_pulse(result, 0, 0);
    const UrCurve error = ur_result_local_error(result, 0, 0, model, 0.02);
    g_assert_cmpfloat(error.values[0], <, 0.3 * error.values[error.count - 1]);
    g_free(error.values);
    const double windowed = matched_dr(scene);
    scene->design.tau = NAN;
    g_assert_cmpfloat(windowed, >, matched_dr(scene) + 1);
}

static void test_cancelled_run_leaves_a_sound_cache(void)
{
    g_autoptr(UrScene) scene = small_cube();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    ur_result_unref(run(pipeline, scene));
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    scene->points.microphones[0].position.x = 0;
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_pipeline_run(pipeline, scene, &(UrProgress){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_autoptr(UrResult) resumed = run(pipeline, scene);
    g_autoptr(UrResult) fresh = run(NULL, scene);
    assert_same_result(resumed, fresh);
}

static void test_curves_hold_what_the_scenes_score(void)
{
    g_autoptr(UrScene) scene = small_cube();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    ur_result_unref(run(pipeline, scene));
    for (UrVaried varied = 0; varied < UR_VARY_COUNT; varied++) {
        g_autoptr(UrPipeline) fork = ur_pipeline_fork(pipeline);
        UrDrCurve curve = ur_dr_curve_plan(varied, scene);
        g_assert_true(ur_dr_curve_complete(&curve, fork, scene, NULL, NULL));
        g_assert_null(memchr(curve.done, false, curve.count));
        g_autoptr(UrScene) point = ur_scene_copy(scene);
        ur_varied_set(varied, point, curve.values[2]);
        for (point->design.mode = UR_MODE_SCALAR; point->design.mode <= UR_MODE_MATRIX;
             point->design.mode++) {
            g_assert_cmpfloat(curve.means[2][point->design.mode].matched_dr_db, ==,
                              matched_dr(point));
            g_assert_true(ur_dr_curve_holds(varied, scene, point));
            g_assert_false(ur_dr_curve_holds((varied + 1) % UR_VARY_COUNT, scene, point));
        }
    }
}

static void test_optimum_beats_a_grid(void)
{
    g_autoptr(UrScene) scene = small_cube();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrScene) best = ur_optimise(pipeline, scene, UR_GOAL_MATCHED_DR, NULL, NULL);
    const double reached = matched_dr(best);
    g_assert_cmpfloat(reached, >, matched_dr(scene));
    for (int step = 0; step < 25; step++) {
        const int row = step / 5, column = step % 5;
        scene->design.beta = 3e-4 * pow(10, row);
        scene->design.tau = 0.015 * pow(2.5, column);
        g_autoptr(UrResult) result = run(pipeline, scene);
        g_assert_cmpfloat(ur_score_mean(result->scores, 2).matched_dr_db, <, reached + 0.02);
    }
}

static void test_warns_of_a_delay_too_short(void)
{
    g_autoptr(UrScene) scene = small_cube();
    scene->design.delay = 0.001;
    g_autoptr(UrResult) result = run(NULL, scene);
    g_assert_cmpuint(g_strv_length(result->warnings), ==, 1);
    ur_assert_contains(result->warnings[0], "longer than the delay");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/pipeline/only-touched-stages", test_only_touched_stages_rerun);
    g_test_add_func("/pipeline/threads", test_thread_count_changes_nothing);
    g_test_add_func("/pipeline/cancelled", test_cancelled_run_leaves_a_sound_cache);
    g_test_add_func("/pipeline/short-delay", test_warns_of_a_delay_too_short);
    g_test_add_func("/stand-in/own-walls", test_stand_in_keeps_its_own_walls);
    g_test_add_func("/stand-in/without-errors", test_stand_in_without_errors_is_the_model);
    g_test_add_func("/stand-in/drift", test_errors_make_the_model_drift);
    g_test_add_func("/curves/points", test_curves_hold_what_the_scenes_score);
    g_test_add_func("/optimise/beats-a-grid", test_optimum_beats_a_grid);
    return g_test_run();
}
