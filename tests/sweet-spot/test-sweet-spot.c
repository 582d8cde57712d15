#include "scene/stages.h"
#include "support/support.h"
#include "support/taped-room.h"
#include "sweet-spot/sweet-spot.h"

enum { MIDDLE = UR_SWEET_MAP_SIDE / 2 };

/* At twice the rate that the band needs, with one microphone 5 cm below the ceiling. */
static UrScene *listening_room(void)
{
    UrScene *scene = ur_test_true_room();
    const char *const settings[] = {"simulation.rate=8000",
                                    "simulation.length=1600",
                                    "room.absorption=0.6",
                                    "inversion.delay=0.1",
                                    "inversion.mode=matrix",
                                    "inversion.tau=off",
                                    "inversion.beta=0.001",
                                    "evaluation.against=model",
                                    "sweet-spot.band=100 1000",
                                    "sweet-spot.plane=xz",
                                    "microphone 2.position=4.1 2.7 2.85"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        g_assert_true(ur_scene_assign(scene, settings[i], NULL));
    return scene;
}

/* Scores the scene's filters in another room, at the full rate. */
static void assert_score(UrSweetScore got, const UrScene *scene, double x, double z, double speed)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) filters = ur_pipeline_filters(pipeline, scene, NULL, NULL);
    g_autoptr(UrScene) other = ur_scene_copy(scene);
    g_assert_true(ur_scene_assign(other, "evaluation.band=100 1000", NULL));
    other->room.speed = speed;
    for (size_t i = 0; i < 2; i++) {
        other->points.microphones[i].position.x += x;
        other->points.microphones[i].position.z += z;
    }
    g_autoptr(UrTruth) truth = ur_pipeline_truth(pipeline, other, NULL, NULL);
    g_autoptr(UrResult) result = ur_result_new(other, filters, truth, NULL);
    const UrScore expected = ur_score_mean(result->scores, result->row_count);
    g_assert_cmpfloat_with_epsilon(got.matched_dr_db, expected.matched_dr_db, 0.4);
    g_assert_cmpfloat_with_epsilon(got.separation_db, expected.separation_db, 0.4);
}

static void test_agrees_with_the_full_rate(void)
{
    g_autoptr(UrScene) scene = listening_room();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    UrSweetSpot spot;
    g_assert_true(ur_sweet_spot_compute(&spot, pipeline, scene, NULL, NULL));
    assert_score(spot.map[MIDDLE][MIDDLE], scene, 0, 0, 344);
    assert_score(spot.map[MIDDLE - 2][MIDDLE + 7], scene, 0.07, -0.02, 344);
    g_assert_cmpfloat(spot.drifts[UR_SWEET_DRIFTS - 1], ==, 4);
    UrAir warmer = scene->room.air;
    warmer.temperature += 4;
    assert_score(spot.drifted[UR_SWEET_DRIFTS - 1], scene, 0, 0,
                 344 * ur_air_speed(warmer) / ur_air_speed(scene->room.air));

    g_assert_false(isnan(spot.map[MIDDLE + 4][0].matched_dr_db));
    g_assert_true(isnan(spot.map[MIDDLE + 6][0].matched_dr_db));
    g_assert_cmpfloat(spot.distances[spot.tracker_index], ==, 0.08);
    g_assert_cmpfloat_with_epsilon(spot.mean[0].matched_dr_db,
                                   spot.map[MIDDLE][MIDDLE].matched_dr_db, 1e-9);
    for (size_t i = 1; i < UR_SWEET_DISTANCES; i++) {
        g_assert_cmpfloat(spot.distances[i], >, spot.distances[i - 1]);
        g_assert_cmpfloat(spot.worst[i].matched_dr_db, <, spot.mean[i].matched_dr_db);
        g_assert_cmpfloat(spot.mean[i].matched_dr_db, <, spot.best[i].matched_dr_db);
    }
    g_assert_cmpfloat(spot.mean[spot.tracker_index].matched_dr_db, <,
                      spot.mean[0].matched_dr_db - 8);
}

static void cancel(double fraction, const char *stage, void *cancellable)
{
    if (fraction > 0.01)
        g_cancellable_cancel(cancellable);
}

static void test_failures(void)
{
    g_autoptr(UrScene) scene = listening_room();
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    UrSweetSpot spot;
    g_assert_false(ur_sweet_spot_compute(&spot, pipeline, scene,
                                         &(UrProgress){cancellable, cancel, cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);
    g_assert_true(ur_scene_assign(scene, "sweet-spot.band=5000 6000", NULL));
    g_assert_false(ur_sweet_spot_compute(&spot, pipeline, scene, NULL, &error));
    g_assert_error(error, UR_ERROR, UR_ERROR_INVALID);
}

static bool holds_after(const char *assignment)
{
    g_autoptr(UrScene) scene = listening_room();
    g_autoptr(UrScene) changed = listening_room();
    g_assert_true(ur_scene_assign(changed, assignment, NULL));
    return ur_stage_holds(UR_STAGE_SWEET_SPOT, scene, changed);
}

static void test_holds(void)
{
    g_assert_true(holds_after("stand-in.seed=5"));
    g_assert_true(holds_after("evaluation.band=200 300"));
    g_assert_false(holds_after("evaluation.tmin=0.001"));
    g_assert_false(holds_after("inversion.beta=1"));
    g_assert_false(holds_after("sweet-spot.reach=0.2"));
    g_assert_false(holds_after("speaker 1.position=1 1 1"));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/sweet-spot/agrees-with-the-full-rate", test_agrees_with_the_full_rate);
    g_test_add_func("/sweet-spot/failures", test_failures);
    g_test_add_func("/sweet-spot/holds", test_holds);
    return g_test_run();
}
