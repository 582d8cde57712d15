/* Doubts are saved with a scene, and repeated until they are mended. */
#include "io/scene-file.h"
#include "scene/guesses.h"
#include "scene/parameter.h"
#include "study/warnings.h"
#include "support/recording.h"
#include "support/support.h"

static UrScene *guessed_room(void)
{
    UrScene *scene = ur_test_room(1, 3, 8000);
    scene->guessed.size = scene->room.size;
    scene->guessed.absorption = scene->room.walls.absorption[0];
    for (size_t i = 1; i < scene->points.microphone_count; i++)
        scene->points.microphones[i].placeholder = scene->points.microphones[i].position;
    return scene;
}

static bool warns(const UrScene *scene, const char *part)
{
    g_auto(GStrv) warnings = ur_scene_list_warnings(scene);
    return ur_test_mentions(warnings, part);
}

static void test_each_edit_mends_its_own(void)
{
    g_autoptr(UrScene) scene = guessed_room();
    g_assert_true(warns(scene, "5 × 4 × 3 m is only a guess"));
    g_assert_true(ur_scene_assign(scene, "room.size=5.1 4 3", NULL));
    g_assert_false(warns(scene, "size"));
    g_assert_true(warns(scene, "absorption"));
    g_assert_true(ur_scene_assign(scene, "room.t60=0.4", NULL));
    g_assert_false(warns(scene, "absorption"));

    g_assert_true(warns(scene, "Microphones 2, 3 stand"));
    ur_scene_remove_point(scene, UR_MICROPHONE, 0);
    g_assert_true(ur_scene_add_point(scene, UR_MICROPHONE, (UrVector){{0}}, NULL));
    g_assert_true(warns(scene, "Microphones 1, 2 stand"));
    g_assert_true(ur_scene_assign(scene, "microphone 1.position=2 2 2", NULL));
    g_assert_true(warns(scene, "Microphone 2 stands"));
    g_assert_true(ur_scene_assign(scene, "microphone 2.placeholder=none", NULL));
    g_auto(GStrv) left = ur_scene_list_warnings(scene);
    g_assert_null(left[0]);
}

static void test_a_fit_mends_none(void)
{
    g_autoptr(UrScene) given = guessed_room();
    given->points.microphones[2].position.x += 0.5;
    g_autoptr(UrScene) fitted = ur_scene_copy(given);
    fitted->room.size.x += 0.02;
    for (size_t i = 0; i < fitted->points.microphone_count; i++)
        fitted->points.microphones[i].position.y += 0.01;
    ur_scene_carry_guesses(fitted, given);
    g_assert_true(warns(fitted, "size"));
    g_assert_true(warns(fitted, "Microphone 2 stands"));
}

static void test_commands_repeat_them(void)
{
    g_autoptr(UrScene) scene = guessed_room();
    scene->learned.is_poor = true;
    scene->design.delay = 0.001;
    g_assert_true(ur_scene_save(scene, ur_test_path("room.unroom"), NULL));
    g_auto(UrTestRun) scored = ur_test_cli("evaluate", "room.unroom", "--json", NULL);
    g_auto(UrTestRun) simulated = ur_test_cli("simulate", "room.unroom", "-o", "g.wav", NULL);
    g_auto(UrTestRun) inverted = ur_test_cli("invert", "room.unroom", "-o", "h.wav", NULL);
    const char *const texts[] = {scored.out, simulated.err, inverted.err};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        ur_assert_contains(texts[i], "size is not known");
        ur_assert_contains(texts[i], "placeholders");
        ur_assert_contains(texts[i], "poor fit");
        g_assert_cmpint(strstr(texts[i], "delay D") != NULL, ==, texts[i] != simulated.err);
    }
    g_auto(UrTestRun) silent = ur_test_cli("simulate", "room.unroom", "--set",
                                           "simulation.length=16", "-o", "g.wav", NULL);
    ur_assert_contains(silent.err, "longer than the simulation");
}

static void test_no_doubt_leaves_no_line(void)
{
    g_autoptr(UrScene) scene = ur_test_room(2, 2, 8000);
    g_autofree char *text = ur_scene_to_text(scene, NULL);
    g_assert_null(strstr(text, "guessed"));
    g_assert_null(strstr(text, "placeholder"));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/guesses/edits", test_each_edit_mends_its_own);
    g_test_add_func("/guesses/fit", test_a_fit_mends_none);
    g_test_add_func("/guesses/commands", test_commands_repeat_them);
    g_test_add_func("/guesses/no-line", test_no_doubt_leaves_no_line);
    return g_test_run();
}
