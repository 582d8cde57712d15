/* Synthetic rooms whose loudspeakers and microphones have patterns. */
#include "calibrate/calibrate.h"
#include "io/scene-file.h"
#include "scene/patterns.h"
#include "support/settings.h"
#include "support/support.h"
#include "support/taped-room.h"

static UrScene *short_room(void)
{
    UrScene *room = ur_test_true_room();
    ur_test_assign(room, "simulation.length=1000", "inversion.delay=0.1");
    return room;
}

static UrScene *directed_room(void)
{
    UrScene *room = short_room();
    ur_test_assign(room, "speaker 1.pattern=two-way", "speaker 1.aim=60 10",
                   "speaker 1.directivity=1 2 4 5 7 7 7 7", "speaker 2.pattern=two-way",
                   "speaker 2.aim=-140 0", "speaker 2.directivity=1 2 4 5 7 7 7 7");
    return room;
}

static double degrees_apart(const UrScene *a, const UrScene *b, size_t speaker)
{
    const double cosine = ur_vector_dot(ur_aim_direction(ur_scene_aim(a, UR_SPEAKER, speaker)),
                                        ur_aim_direction(ur_scene_aim(b, UR_SPEAKER, speaker)));
    return acos(fmin(cosine, 1)) * 180 / G_PI;
}

static void test_given_patterns_are_used(void)
{
    g_autoptr(UrScene) room = short_room();
    ur_test_assign(room, "speaker 1.pattern=two-way", "speaker 2.pattern=hypercardioid",
                   "speaker 2.aim=-40 10", "microphone 1.pattern=cardioid",
                   "microphone 1.aim=150 20");
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    g_assert_cmpfloat(calibration->groups[UR_PAIRS_HELD_OUT].explained, >, 0.95);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        ur_assert_near(calibration->scene->room.walls.absorption[wall],
                       room->room.walls.absorption[wall], 0.03);
    ur_assert_near(degrees_apart(calibration->scene, taped, 0), 0, 1e-4);
}

static void test_set_stays_whole(void)
{
    g_autoptr(UrScene) room = short_room();
    ur_test_assign(room, "simulation.rate=2000", "simulation.length=500",
                   "microphone 2.pattern=ambisonic", "microphone 2.channels=4");
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    const UrVector given = taped->points.microphones[1].position;
    for (size_t i = 2; i < 5; i++)
        taped->points.microphones[i].position = given;
    taped->recordings.conditioning.latency = UR_TEST_LATENCY_S;
    ur_test_assign(taped, "calibration.hold-out=microphone");
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    size_t members[UR_MAX_POINTS];
    g_assert_cmpuint(ur_scene_set_of(calibration->scene, UR_MICROPHONE, 1, members), ==, 4);
    g_assert_cmpfloat(ur_distance(calibration->scene->points.microphones[1].position, given), >,
                      1e-3);
    g_assert_cmpfloat(calibration->groups[UR_PAIRS_HELD_OUT].explained, >, 0.9);
}

static void test_head_is_refused(void)
{
    g_autoptr(UrScene) room = short_room();
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    ur_test_assign(taped, "microphone 2.pattern=sphere");
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_calibrate(taped, NULL, &error));
    ur_assert_contains(error->message, "cannot model microphone 2");
}

static void test_aim_and_directivity_are_found(void)
{
    g_autoptr(UrScene) room = directed_room();
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    ur_test_assign(taped, "speaker 1.directivity=auto", "speaker 1.aim=listener",
                   "speaker 1.pattern=omni", "speaker 2.directivity=auto", "speaker 2.aim=listener",
                   "speaker 2.pattern=omni");
    g_autoptr(UrCalibration) calibration = ur_calibrate_directivity(taped, NULL, NULL);
    const UrDirectivityTest *test = &calibration->directivity;
    g_test_message("%.1f dB with, %.1f dB without", test->with_db, test->without_db);
    g_assert_true(test->is_kept);
    g_assert_cmpfloat(test->with_db, >, test->without_db + 6);
    for (size_t i = 0; i < 2; i++) {
        g_test_message("%.1f° off", degrees_apart(calibration->scene, room, i));
        g_assert_cmpfloat(degrees_apart(calibration->scene, room, i), <, 3);
        for (int band = 1; band <= 4; band++)
            ur_assert_near(calibration->scene->points.speakers[i].directivity[band],
                           room->points.speakers[i].directivity[band], 0.5);
    }
    size_t listed = 0;
    for (guint i = 0; i < calibration->changes->len; i++) {
        const char *quantity = g_array_index(calibration->changes, UrChange, i).quantity;
        listed += g_str_equal(quantity, "azimuth") || g_str_equal(quantity, "directivity");
    }
    g_assert_cmpuint(listed, ==, 4);
}

static void test_omni_stays_omni(void)
{
    g_autoptr(UrScene) room = short_room();
    ur_test_assign(room, "calibration.band=0 250");
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    g_assert_true(ur_scene_save(taped, ur_test_path("taped.unroom"), NULL));
    g_auto(UrTestRun) run = ur_test_cli("calibrate", "taped.unroom", "-o", "fitted.unroom",
                                        "--directivity", "--json", NULL);
    ur_assert_contains(run.out, "held_out_with_db");
    ur_assert_contains(run.out, "no clear gain");
    g_autoptr(UrScene) fitted = ur_scene_load(ur_test_path("fitted.unroom"), NULL, NULL);
    g_assert_false(ur_scene_has_patterns(fitted));

    g_auto(UrTestRun) untested =
        ur_test_cli("calibrate", "taped.unroom", "-o", "all.unroom", "--directivity", "--set",
                    "calibration.hold-out=none", NULL);
    ur_assert_contains(untested.out, "Aim and directivity were not fitted");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/directivity/given-patterns-are-used", test_given_patterns_are_used);
    g_test_add_func("/directivity/set-stays-whole", test_set_stays_whole);
    g_test_add_func("/directivity/head-is-refused", test_head_is_refused);
    g_test_add_func("/directivity/aim-and-directivity-are-found",
                    test_aim_and_directivity_are_found);
    g_test_add_func("/directivity/omni-stays-omni", test_omni_stays_omni);
    return g_test_run();
}
