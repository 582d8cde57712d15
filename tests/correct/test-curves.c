/* Targets and microphone calibration files: found in a folder, or named. */
#include "import/curves.h"
#include "io/scene-file.h"
#include "support/recording.h"
#include "support/support.h"

enum { NO_CURVE = -1 };

#define ROWS "20 -2\n50 -1\n100 0\n300 0\n1000 0\n3000 1\n10000 3\n20000 -1\n"

static void test_kinds(void)
{
    static const struct {
        const char *name, *text;
        int kind;
    } cases[] = {
        {"7001234_90deg.txt", "\"Sens Factor =-.86dB, SERNO: 7001234\"\n" ROWS,
         UR_CURVE_MICROPHONE},
        {"10427.txt", "*1000Hz\t-38.6\n\n" ROWS, UR_CURVE_MICROPHONE},
        {"ECM8000.cal", ROWS, UR_CURVE_MICROPHONE},
        {"house curve.txt", "20 6\n200 0\n", UR_CURVE_TARGET},
        {"room-target.csv", "frequency,raw\n10,7\n20000,-3\n", UR_CURVE_TARGET},
        {"left.txt", ROWS, UR_CURVE_OTHER},
        {"positions.txt", "mic 1 1 2 1.2\nmic 2 1.1 2 1.2\n", NO_CURVE},
        {"mics.csv", "x,y,z\n100,200,120\n150,200,120\n", NO_CURVE},
        {"target points.txt", "1 2.5 1.2\n2 2.6 1.2\n30 2.7 1.2\n", NO_CURVE},
        {"house.txt", "mic 1 1 2 1.2\nmic 2 1.1 2 1.2\n", NO_CURVE},
        {"target.wav", ROWS, NO_CURVE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        UrFoundCurves curves = {0};
        const char *path = ur_test_write(cases[i].name, cases[i].text);
        g_test_message("%s", cases[i].name);
        g_assert_cmpint(ur_found_curves_add(&curves, path), ==, cases[i].kind != NO_CURVE);
        for (int kind = 0; kind < UR_CURVE_KIND_COUNT; kind++)
            g_assert_cmpint(curves.paths[kind] != NULL, ==, kind == cases[i].kind);
        ur_found_curves_clear(&curves);
    }
}

static void write_set(void)
{
    ur_test_save_response("set/src1_mic1.wav", 8000, ur_test_arrival(0, 0), 0.3, 1);
    g_autofree char *table = ur_test_room_table(1, 1);
    ur_test_write("set/positions.txt", table);
    ur_test_write("set/umik.txt", ROWS);
    ur_test_write("set/target.txt", ROWS);
}

#define RUN(command, ...) ur_test_cli(command, "set", "-o", "out.unroom", __VA_ARGS__)

static void assert_first(char *const *paths, const char *suffix)
{
    g_assert_true(suffix ? paths && g_str_has_suffix(paths[0], suffix) : !paths);
}

static void assert_uses(const UrTestRun *run, const char *calibration, const char *target)
{
    g_assert_cmpint(run->status, ==, 0);
    g_assert_null(strstr(run->err, "Skipped"));
    g_autoptr(UrScene) scene = ur_scene_load(ur_test_path("out.unroom"), NULL, NULL);
    assert_first(scene->points.microphones[0].calibration, calibration);
    assert_first(scene->design.target, target);
}

static void test_found_in_the_folder(void)
{
    write_set();
    g_auto(UrTestRun) offered = RUN("import", NULL);
    assert_uses(&offered, NULL, NULL);
    ur_assert_contains(offered.out, "can use: umik.txt");

    g_auto(UrTestRun) used = RUN("correct", NULL);
    assert_uses(&used, "set/umik.txt", "set/target.txt");
    ur_assert_contains(used.out, "response in umik.txt");
    ur_assert_contains(used.out, "curve in target.txt");

    ur_test_write("set/umik_90deg.txt", ROWS);
    ur_test_write("set/harman.txt", ROWS);
    g_auto(UrTestRun) unsure = RUN("correct", "set/harman.txt", NULL);
    assert_uses(&unsure, NULL, NULL);
    ur_assert_contains(unsure.out, "umik.txt, umik_90deg.txt");
    ur_assert_contains(unsure.out, "harman.txt, target.txt");
}

static void test_damaged_curve_is_no_table(void)
{
    write_set();
    ur_test_write("set/umik.txt", "20 -2\n50 -1\n100 O\n");
    g_auto(UrTestRun) run = RUN("correct", NULL);
    g_assert_cmpint(run.status, ==, 0);
    ur_assert_contains(run.err, "umik.txt, line 3");
    ur_assert_contains(run.err, "a frequency in Hz");
}

static void test_options_beat_the_folder(void)
{
    write_set();
    g_auto(UrTestRun) neither = RUN("correct", "--calibration", "none", "--target", "room", NULL);
    assert_uses(&neither, NULL, NULL);
    ur_test_write("my \"own\"; é.txt", ROWS);
    g_auto(UrTestRun) own =
        RUN("correct", "--calibration", "my \"own\"; é.txt", "--target", "flat", NULL);
    assert_uses(&own, "/my \"own\"; é.txt", "flat");

    g_auto(UrTestRun) misspelt = RUN("correct", "--target", "falt", NULL);
    g_assert_cmpint(misspelt.status, ==, 1);
    ur_assert_contains(misspelt.err, "--target: ");
    g_auto(UrTestRun) onto_input = ur_test_cli(
        "correct", "set", "--target", ur_test_write("t.unroom", ROWS), "-o", "t.unroom", NULL);
    g_assert_cmpint(onto_input.status, ==, 1);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/curves/kinds", test_kinds);
    g_test_add_func("/curves/found", test_found_in_the_folder);
    g_test_add_func("/curves/options", test_options_beat_the_folder);
    g_test_add_func("/curves/damaged", test_damaged_curve_is_no_table);
    return g_test_run();
}
