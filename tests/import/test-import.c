/* unroom-cli import, from folders to scenes that score. */
#include <unistd.h>

#include "io/scene-file.h"
#include "room/sabine.h"
#include "scene/derived.h"
#include "scene/guesses.h"
#include "support/recording.h"
#include "support/support.h"

enum { RATE = 8000 };

/* Named microphone first, against the first guess. `step` adds a latency that grows by pair. */
static void write_set(size_t speakers, size_t microphones, double step)
{
    for (size_t s = 0; s < speakers; s++)
        for (size_t m = 0; m < microphones; m++) {
            g_autofree char *name = g_strdup_printf("set é/rir_%zu_%zu.wav", m + 1, s + 1);
            const size_t pair = m * speakers + s;
            ur_test_save_response(name, RATE, ur_test_arrival(s, m) + 0.02 + step * (double)pair,
                                  0.3, pair);
        }
}

static void write_table(const char *name, size_t speakers, size_t microphones)
{
    g_autofree char *table = ur_test_room_table(speakers, microphones);
    ur_test_write(name, table);
}

static UrScene *load_imported(const UrTestRun *run)
{
    if (run->status != 0)
        g_assert_cmpstr(run->err, ==, "");
    g_auto(UrTestRun) scored = ur_test_cli("evaluate", "out.unroom", "--json", NULL);
    g_assert_cmpint(scored.status, ==, 0);
    ur_assert_contains(scored.out, "\"measured\"");
    return ur_scene_load(ur_test_path("out.unroom"), NULL, NULL);
}

static void assert_file(const UrScene *scene, size_t speaker, size_t microphone, const char *name)
{
    g_assert_true(
        g_str_has_suffix(ur_scene_find_measurement(scene, speaker, microphone)->files[0], name));
}

static void test_folder_with_faults(void)
{
    write_set(2, 3, 0);
    write_table("set é/positions.txt", 2, 3);
    g_assert_cmpint(truncate(ur_test_path("set é/rir_2_2.wav"), 3000), ==, 0);
    ur_test_write("set é/rir_1_1.wav", "not a sound");
    ur_test_write("set é/photo.png", "nor this");
    g_auto(UrTestRun) run = ur_test_cli("import", "set é", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    ur_assert_contains(run.err, "rir_2_2.wav is truncated");
    ur_assert_contains(run.err, "rir_1_1.wav");
    ur_assert_contains(run.err, "photo.png");

    g_assert_cmpuint(scene->recordings.count, ==, 4);
    assert_file(scene, 1, 2, "rir_3_2.wav");
    g_assert_cmpint(scene->simulation.rate, ==, RATE);
    g_assert_cmpint(scene->simulation.length, ==, 4096);
    g_assert_cmpint(scene->room.origin, ==, UR_ORIGIN_CORNER);
    g_assert_cmpint(scene->recordings.conditioning.align, ==, UR_ALIGN_COMMON);
    g_assert_cmpfloat_with_epsilon(ur_sabine_t60(scene->room.size, ur_scene_mean_absorption(scene)),
                                   0.3, 0.04);
}

static void test_square_set_is_oriented_by_timing(void)
{
    write_set(3, 3, 0);
    write_table("table.csv", 3, 3);
    g_auto(UrTestRun) run =
        ur_test_cli("import", "set é", "--positions", "table.csv", "--microphones", "1,3",
                    "--speakers", "2-3", "--set", "air.speed=343", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    g_assert_cmpstr(run.err, ==, "");
    ur_assert_contains(run.out, "20.000 ms");
    g_assert_cmpuint(scene->recordings.count, ==, 4);
    assert_file(scene, 0, 1, "rir_3_2.wav");
    g_assert_cmpstr(scene->points.microphones[1].name, ==, "No. 3");

    g_auto(UrTestRun) wrong =
        ur_test_cli("import", "set é", "table.csv", "--swap", "-o", "out.unroom", NULL);
    ur_assert_contains(wrong.err, "disagrees with the positions");
}

static void test_multichannel_with_reversed_microphone(void)
{
    for (size_t s = 0; s < 2; s++) {
        g_autoptr(UrSignals) file = ur_signals_new(3, 4000, RATE);
        for (size_t m = 0; m < 3; m++)
            ur_test_add_response(file, m, ur_test_arrival(s, m), m == 0 ? -0.3 : 0.3, s + 2 * m);
        ur_test_save(s ? "set/src2.wav" : "set/src1.wav", file);
    }
    write_table("set/positions.txt", 2, 3);
    g_auto(UrTestRun) run = ur_test_cli("import", "set", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    ur_assert_contains(run.out, "Microphone 1 was found to have the opposite polarity");
    for (size_t pair = 0; pair < 6; pair++) {
        const UrMeasurement *measurement = ur_scene_find_measurement(scene, pair % 2, pair / 2);
        g_assert_cmpint(measurement->channel, ==, pair / 2 + 1);
        g_assert_cmpint(measurement->polarity == UR_POLARITY_REVERSED, ==, pair / 2 == 0);
    }
}

static void test_table_of_pairs(void)
{
    write_set(1, 2, 0);
    ur_test_write("set é/pairs.csv", "file;sx;sy;sz;mx;my;mz;polarity\n"
                                     "RIR_2_1.WAV;-1,5;-0,9;1,4;0,7;0,8;1,6;-1\n"
                                     "rir_1_1.wav;-1,5;-0,9;1,4;1,4;-0,7;1,3;1\n");
    g_auto(UrTestRun) run =
        ur_test_cli("import", "set é", "--room", "5 × 4 × 3", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    assert_file(scene, 0, 0, "rir_2_1.wav");
    g_assert_cmpint(scene->recordings.measurements[0].polarity, ==, UR_POLARITY_REVERSED);
    g_assert_cmpfloat_with_epsilon(ur_scene_centred(scene, UR_SPEAKER, 0).x, -1.5, 1e-9);
    g_assert_cmpfloat_with_epsilon(ur_scene_centred(scene, UR_SPEAKER, 0).z, -0.1, 1e-9);
}

static void test_without_positions(void)
{
    write_set(2, 3, 0);
    g_auto(UrTestRun) run = ur_test_cli("import", "set é", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    ur_assert_contains(run.err, "placeholders");
    ur_assert_contains(run.err, "swap");
    g_assert_cmpuint(ur_scene_count_placeholders(scene, UR_SPEAKER), ==, 3);
    g_assert_cmpuint(ur_scene_count_placeholders(scene, UR_MICROPHONE), ==, 2);
    g_assert_cmpint(scene->recordings.conditioning.align, ==, UR_ALIGN_EACH);
}

static void test_into_a_scene(void)
{
    write_set(1, 3, 0.1);
    g_autoptr(UrScene) base = ur_test_room(2, 3, RATE);
    base->design.beta = 0.37;
    g_assert_true(ur_scene_save(base, ur_test_path("base.unroom"), NULL));
    g_auto(UrTestRun) run =
        ur_test_cli("import", "set é", "--scene", "base.unroom", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    g_assert_cmpfloat(scene->design.beta, ==, 0.37);
    g_assert_cmpuint(scene->points.speaker_count, ==, 2);
    assert_file(scene, 0, 2, "rir_3_1.wav");
    g_assert_cmpint(scene->recordings.conditioning.align, ==, UR_ALIGN_EACH);
}

static void test_simulated_matrix(void)
{
    g_autoptr(UrScene) base = ur_test_room(2, 3, RATE);
    g_assert_true(ur_scene_save(base, ur_test_path("base.unroom"), NULL));
    g_auto(UrTestRun) simulated = ur_test_cli("simulate", "base.unroom", "-o", "g.wav", NULL);
    g_auto(UrTestRun) run =
        ur_test_cli("import", "g.wav", "--scene", "base.unroom", "-o", "out.unroom", NULL);
    g_autoptr(UrScene) scene = load_imported(&run);
    g_assert_cmpstr(run.err, ==, "");
    g_assert_cmpint(ur_scene_find_measurement(scene, 0, 2)->channel, ==, 5);
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    g_assert_cmpfloat_with_epsilon(recordings->latency * RATE, 0, 0.05);
}

static void assert_refused(const char *option, const char *value, const char *output,
                           const char *part)
{
    g_auto(UrTestRun) run = ur_test_cli("import", "set é", option, value, "-o", output, NULL);
    g_assert_cmpint(run.status, ==, 1);
    ur_assert_contains(run.err, part);
    g_assert_false(g_file_test(ur_test_path("out.unroom"), G_FILE_TEST_EXISTS));
}

static void test_refusals(void)
{
    write_set(3, 3, 0);
    write_table("short.txt", 3, 2);
    ur_test_write("bad.txt", "m1 1 2 3\nm2 1 2\n");
    assert_refused("--positions", "short.txt", "out.unroom", "no position for microphone 3");
    assert_refused("--positions", "bad.txt", "out.unroom", "bad.txt, line 2");
    assert_refused("--speakers", "7", "out.unroom", "no loudspeaker “7”");
    assert_refused("--room", "5 4", "out.unroom", "--room");
    assert_refused("--speakers", "1", "set é/rir_3_3.wav", "rir_3_3.wav");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import/folder-with-faults", test_folder_with_faults);
    g_test_add_func("/import/oriented-by-timing", test_square_set_is_oriented_by_timing);
    g_test_add_func("/import/multichannel", test_multichannel_with_reversed_microphone);
    g_test_add_func("/import/table-of-pairs", test_table_of_pairs);
    g_test_add_func("/import/without-positions", test_without_positions);
    g_test_add_func("/import/into-a-scene", test_into_a_scene);
    g_test_add_func("/import/simulated-matrix", test_simulated_matrix);
    g_test_add_func("/import/refusals", test_refusals);
    return g_test_run();
}
