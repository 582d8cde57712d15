/* What follows from a scene's values, and both sides of each rule between them. */
#include "scene/derived.h"
#include "study/warnings.h"
#include "support/recording.h"
#include "support/settings.h"

static void test_units(void)
{
    static const char *const cases[][4] = {
        {"inversion", "delay", "12 ms", "0.012"},
        {"inversion", "delay", "0.25 s", "0.25"},
        {"room", "size", "5000 4000 3100 mm", "5 4 3.1"},
        {"room", "size", "500 400 310cm", "5 4 3.1"},
        {"simulation", "rate", "44.1 kHz", "44100"},
        {"evaluation", "band", "0.2 3 kHz", "200 3000"},
        {"walls", "z-", ".1 .2 .3 .4 .5 .6", "0.1 0.1 0.2 0.3 0.4 0.5 0.6 0.6"},
        {"walls", "x+", "0.3", "0.3 0.3 0.3 0.3 0.3 0.3 0.3 0.3"},
        {"air", "absorbs", "on", "yes"},
        {"air", "absorbs", "false", "no"},
    };
    g_autoptr(UrScene) scene = ur_test_room(1, 1, 8000);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(ur_scene_set(scene, cases[i][0], cases[i][1], cases[i][2], NULL, NULL));
        g_autofree char *text = ur_scene_get(scene, cases[i][0], cases[i][1]);
        g_assert_cmpstr(text, ==, cases[i][3]);
    }
}

/* The walls have 12, 15 and 20 m², twice each. */
static void test_mean_absorption(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, 8000);
    ur_test_assign(scene, "room.absorption=0.1 0.2 0.3 0.4 0.5 0.6",
                   "walls.y+=0 0 0.1 0.6 0.8 0.1 0 0");
    ur_assert_near(ur_scene_mean_absorption(scene), (12 * 0.3 + 15 * 1.0 + 20 * 1.1) / 94, 1e-12);
    const UrRoom before = ur_scene_room(scene);
    ur_assert_near(before.absorption[3][4], 0.8, 0);
    ur_assert_near(before.absorption[2][4], 0.3, 0);

    ur_scene_set_mean_absorption(scene, 0.2);
    const UrRoom after = ur_scene_room(scene);
    const double power = log(1 - after.absorption[0][0]) / log(0.9);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            ur_assert_near(1 - after.absorption[wall][band],
                           pow(1 - before.absorption[wall][band], power), 1e-9);
}

static void test_frame_and_timing(void)
{
    g_autoptr(UrScene) scene = ur_test_room(3, 2, 8000);
    ur_test_assign(scene, "room.offset=0.5 -0.25 0.125", "inversion.delay=0.01009");
    const UrSetup setup = ur_scene_setup(scene);
    ur_assert_near(ur_distance(setup.speakers[0], (UrVector){{-2, -0.65, -0.225}}), 0, 1e-12);
    ur_assert_near(ur_distance(setup.microphones[1], (UrVector){{0.2, 1.05, -0.025}}), 0, 1e-12);
    ur_assert_near(ur_scene_arrival(scene, 2, 1), 8000 * ur_test_arrival(2, 1), 1e-9);
    g_assert_cmpuint(ur_scene_delay_samples(scene), ==, 81);
    ur_test_assign(scene, "microphone 2.position=1.5 2.8 1.6");
    g_assert_cmpuint(ur_scene_setup(scene).nearest[0], ==, 2);
    g_assert_cmpuint(ur_scene_setup(scene).nearest[1], ==, 1);
}

static void test_removing_a_point_renumbers_recordings(void)
{
    g_autoptr(UrScene) scene = ur_test_room(3, 3, 8000);
    for (size_t pair = 0; pair < 9; pair++)
        ur_test_measure(scene, pair % 3, pair / 3, "/a.wav");
    ur_scene_remove_point(scene, UR_SPEAKER, 1);
    ur_scene_remove_point(scene, UR_MICROPHONE, 0);
    static const char *const names[] = {"1-2", "3-2", "1-3", "3-3"};
    g_assert_cmpuint(scene->recordings.count, ==, 4);
    for (size_t pair = 0; pair < 4; pair++)
        g_assert_cmpstr(ur_scene_find_measurement(scene, pair % 2, pair / 2)->name, ==,
                        names[pair]);
    ur_assert_near(ur_scene_arrival(scene, 1, 1), 8000 * ur_test_arrival(2, 2), 1e-9);
}

static void test_learned(void)
{
    static const char *const learned[] = {"inversion.unexplained=0 0 0 0 0 0 0 0",
                                          "inversion.trust-time=1 1 1 1 1 1 1 1",
                                          "source.filter-frequencies=100"};
    g_autoptr(UrScene) scene = ur_test_room(1, 1, 8000);
    for (size_t i = 0; i < G_N_ELEMENTS(learned); i++) {
        ur_test_assign(scene, learned[i]);
        g_assert_true(ur_scene_has_learned(scene));
        ur_scene_forget_learned(scene);
        g_assert_false(ur_scene_has_learned(scene));
    }
}

static void test_edges_of_the_rules(void)
{
    static const char *const cases[][4] = {
        {"simulation", "highpass", "3999", "4000"},
        {"evaluation", "band", "3999 5000", "4000 5000"},
        {"evaluation", "band", "100 101", "100 100"},
        {"evaluation", "tmin", "0.099", "0.1"},
        {"inversion", "delay", "0.124875", "0.125"},
        {"speaker 2", "position", "5 4 3", "5 4 3.001"},
        {"microphone 3", "position", "0 0 0", "0 -0.001 0"},
        {"microphone 3", "position", "0.9 2.9 1.3", "0.9 2.9 1.2"},
        {"measurement 1-1", "speaker", "2", "3"},
        {"measurement 1-1", "microphone", "3", "4"},
        {"source", "filter-frequencies", "100 200 201", "100 200 200"},
        {"source", "filter-gain", "1 2 3", "1 2"},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        const char *const *row = cases[i / 2];
        g_autoptr(UrScene) scene = ur_test_room(2, 3, 8000);
        ur_test_measure(scene, 0, 0, "/a.wav");
        ur_test_assign(scene, "inversion.length=1000", "source.filter-frequencies=1 2 3",
                       "source.filter-gain=0 0 0", "source.filter-phase=0 0 0");
        g_assert_true(ur_scene_set(scene, row[0], row[1], row[2 + i % 2], NULL, NULL));
        g_autofree char *culprit = NULL, *key = g_strconcat(row[0], ".", row[1], NULL);
        ur_scene_validate(scene, &culprit, NULL);
        g_assert_cmpstr(culprit, ==, i % 2 ? key : NULL);
    }
}

static bool warns(const UrScene *scene, const char *part)
{
    g_auto(GStrv) warnings = ur_scene_list_warnings(scene);
    return ur_test_mentions(warnings, part);
}

/* The longest path is 3.785 m, which takes 11.04 ms. */
static void test_edges_of_the_warnings(void)
{
    g_autoptr(UrScene) scene = ur_test_room(2, 3, 8000);
    ur_test_assign(scene, "inversion.delay=0.0112");
    g_assert_false(warns(scene, ""));
    ur_test_assign(scene, "inversion.delay=0.011");
    g_assert_true(warns(scene, "11.0 ms from loudspeaker 1 to microphone 3"));
    ur_test_assign(scene, "inversion.mode=matrix");
    g_assert_true(warns(scene, "more microphones than loudspeakers"));
    ur_scene_remove_point(scene, UR_MICROPHONE, 2);
    g_assert_false(warns(scene, ""));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/derived/units", test_units);
    g_test_add_func("/derived/mean-absorption", test_mean_absorption);
    g_test_add_func("/derived/frame-and-timing", test_frame_and_timing);
    g_test_add_func("/derived/removing-a-point", test_removing_a_point_renumbers_recordings);
    g_test_add_func("/derived/learned", test_learned);
    g_test_add_func("/derived/edges-of-the-rules", test_edges_of_the_rules);
    g_test_add_func("/derived/edges-of-the-warnings", test_edges_of_the_warnings);
    return g_test_run();
}
