/* Importing into a scene or over one: each recording gets its own point, and nothing is lost. */
#include <glib/gstdio.h>

#include "io/scene-file.h"
#include "study/warnings.h"
#include "support/recording.h"
#include "support/support.h"
#include "system/text-file.h"

enum { RATE = 8000, SPEAKERS = 3, MICROPHONES = 4 };

#define FIT_MOVE_M 0.02

/* Imports to out.unroom, and loads that. */
#define IMPORT(...) load(ur_test_cli("import", __VA_ARGS__, "-o", "out.unroom", NULL))

static UrScene *load(UrTestRun run)
{
    if (run.status != 0)
        g_assert_cmpstr(run.err, ==, "");
    ur_test_run_clear(&run);
    return ur_scene_load(ur_test_path("out.unroom"), NULL, NULL);
}

/* Points count from 1. */
static void record(const char *name, size_t speaker, size_t microphone)
{
    ur_test_save_response(name, RATE, ur_test_arrival(speaker - 1, microphone - 1) + 0.02, 0.3,
                          microphone * SPEAKERS + speaker);
}

static void write_set(bool with_table)
{
    for (size_t s = 1; s <= SPEAKERS; s++)
        for (size_t m = 1; m <= MICROPHONES; m++) {
            g_autofree char *name = g_strdup_printf("set/src%zu_mic%zu.wav", s, m);
            record(name, s, m);
        }
    g_autofree char *table = ur_test_room_table(SPEAKERS, MICROPHONES);
    ur_test_write(with_table ? "set/positions.txt" : "positions.txt", table);
}

static UrVector taped(UrPointKind kind, size_t number)
{
    g_autoptr(UrScene) room = ur_test_room(SPEAKERS, MICROPHONES, RATE);
    return ur_scene_point(room, kind, number - 1)->position;
}

/* Loudspeakers 1 and 3 and microphones 1 and 4, moved as calibration would. */
static void write_fit(void)
{
    write_set(true);
    g_autoptr(UrScene) scene = IMPORT("set", "--speakers", "1,3", "--microphones", "1,4");
    scene->room.size.x = 5.01;
    scene->learned.source = (UrSourceFilter){{1, {100}}, {1, {-3}}, {1, {0}}};
    for (size_t i = 0; i < 2; i++) {
        scene->points.speakers[i].position.z += FIT_MOVE_M;
        scene->points.microphones[i].position.z += FIT_MOVE_M;
    }
    g_assert_true(ur_scene_save(scene, ur_test_path("fitted.unroom"), NULL));
}

/* That the file's point of this kind is `height` above the taped point `number`. */
static void assert_at(const UrScene *scene, const char *file, UrPointKind kind, size_t number,
                      double height)
{
    const UrMeasurement *one = scene->recordings.measurements;
    for (; !g_str_has_suffix(one->files[0], file); one++)
        g_assert_cmpuint(one + 1 - scene->recordings.measurements, <, scene->recordings.count);
    UrVector expected = taped(kind, number);
    expected.z += height;
    const size_t index = (size_t)(kind == UR_SPEAKER ? one->speaker : one->microphone) - 1;
    g_assert_cmpfloat(ur_distance(ur_scene_point(scene, kind, index)->position, expected), <, 1e-6);
}

static bool doubts(const UrScene *scene, const char *part)
{
    g_auto(GStrv) sentences = ur_scene_list_doubts(scene);
    return ur_test_mentions(sentences, part);
}

static void test_new_points_join_the_fit(void)
{
    write_fit();
    g_autoptr(UrScene) scene =
        IMPORT("set", "--scene", "fitted.unroom", "--speakers", "2,3", "--microphones", "2,4");
    assert_at(scene, "src2_mic2.wav", UR_SPEAKER, 2, 0);
    assert_at(scene, "src2_mic2.wav", UR_MICROPHONE, 2, 0);
    assert_at(scene, "src3_mic4.wav", UR_SPEAKER, 3, FIT_MOVE_M);
    assert_at(scene, "src3_mic4.wav", UR_MICROPHONE, 4, FIT_MOVE_M);
    g_assert_cmpuint(scene->points.microphone_count, ==, 2);
    g_assert_cmpfloat(scene->room.size.x, ==, 5.01);
    g_assert_cmpuint(scene->learned.source.gain_db.count, ==, 1);
    g_assert_false(doubts(scene, ""));
}

/* Its microphone 1 is another place, and its table counts from the room's centre. */
static void test_another_session(void)
{
    write_fit();
    record("later/src3_mic1.wav", 3, 2);
    const UrVector s = taped(UR_SPEAKER, 3), m = taped(UR_MICROPHONE, 2);
    g_autofree char *table = g_strdup_printf("s 3 %f %f %f\nm 1 %f %f %f\n", s.x - 2.5, s.y - 2,
                                             s.z - 1.5, m.x - 2.5, m.y - 2, m.z - 1.5);
    ur_test_write("later.txt", table);
    g_autoptr(UrScene) scene =
        IMPORT("later", "--scene", "fitted.unroom", "--positions", "later.txt");
    assert_at(scene, "src3_mic1.wav", UR_SPEAKER, 3, FIT_MOVE_M);
    g_assert_cmpuint(scene->points.microphone_count, ==, 1);
    g_assert_cmpfloat(ur_distance(scene->points.microphones[0].position, m), <, 0.01);

    ur_test_write("later/positions.csv", "m 1 2 3\nm 2\n");
    g_autoptr(UrScene) unread = IMPORT("later", "--scene", "fitted.unroom");
    g_assert_true(doubts(unread, "Which recording"));
}

static void test_without_a_table(void)
{
    write_fit();
    record("same/src3_mic4.wav", 3, 4);
    g_autoptr(UrScene) scene = IMPORT("same", "--scene", "fitted.unroom");
    assert_at(scene, "src3_mic4.wav", UR_SPEAKER, 3, FIT_MOVE_M);
    assert_at(scene, "src3_mic4.wav", UR_MICROPHONE, 4, FIT_MOVE_M);

    g_auto(UrTestRun) run = ur_test_cli("import", "set/src1_mic2.wav", "set/src1_mic3.wav",
                                        "--scene", "fitted.unroom", "-o", "no.unroom", NULL);
    g_assert_cmpint(run.status, ==, 1);
    ur_assert_contains(run.err, "no position for microphone 2");
}

static void test_corrections_outlast_the_table(void)
{
    write_set(true);
    g_autofree char *moved =
        g_strdup_printf("microphone 1.position=%f %f %f", taped(UR_MICROPHONE, 1).x,
                        taped(UR_MICROPHONE, 1).y, taped(UR_MICROPHONE, 1).z + 0.3);
    g_autoptr(UrScene) corrected = IMPORT("set", "--set", moved);
    g_autoptr(UrScene) kept = IMPORT("set", "--scene", "out.unroom");
    assert_at(kept, "src1_mic1.wav", UR_MICROPHONE, 1, 0.3);
    g_autoptr(UrScene) reset =
        IMPORT("set", "--scene", "out.unroom", "--positions", "set/positions.txt");
    assert_at(reset, "src1_mic1.wav", UR_MICROPHONE, 1, 0);
}

static void test_rows_by_number_name_and_order(void)
{
    write_set(false);
    record("part/rir_3_1.wav", 3, 1);
    record("part/rir_3_4.wav", 3, 4);
    g_autoptr(UrScene) part = IMPORT("part", "--positions", "positions.txt");
    assert_at(part, "rir_3_4.wav", UR_SPEAKER, 3, 0);

    record("sides/FL_mic1.wav", 1, 1);
    record("sides/FR_mic1.wav", 2, 1);
    record("sides/FL_mic4.wav", 1, 4);
    record("sides/FR_mic4.wav", 2, 4);
    const char *speakers = "room 5 4 3\nspeaker Right 1 3 1\nspeaker Left 1 1 1\n";
    g_autofree char *counted = g_strconcat(speakers, "mic 1 3 1 1\nmic 2 3 2 1\n", NULL);
    ur_test_write("sides/positions.txt", counted);
    g_autoptr(UrScene) sides = IMPORT("sides");
    g_assert_true(
        g_str_has_suffix(ur_scene_find_measurement(sides, 0, 0)->files[0], "FL_mic1.wav"));
    g_assert_cmpfloat(sides->points.speakers[0].position.y, ==, 1);
    g_assert_true(doubts(sides, "Which recording"));

    g_autofree char *others = g_strconcat(speakers, "mic 2 3 1 1\nmic 6 3 2 1\n", NULL);
    ur_test_write("sides/positions.txt", others);
    g_auto(UrTestRun) run = ur_test_cli("import", "sides", "-o", "no.unroom", NULL);
    ur_assert_contains(run.err, "no position for microphone 1");
}

static void test_seats_are_microphones(void)
{
    record("set/seat1_FL.wav", 1, 1);
    record("set/seat1_FR.wav", 2, 1);
    record("set/seat2_FL.wav", 1, 2);
    record("set/seat2_FR.wav", 2, 2);
    g_autoptr(UrScene) scene = IMPORT("set");
    g_assert_true(
        g_str_has_suffix(ur_scene_find_measurement(scene, 0, 1)->files[0], "seat2_FL.wav"));
    g_assert_false(doubts(scene, "Which recording"));
}

static void test_unread_table_then_a_good_one(void)
{
    write_set(false);
    const char *const names[] = {"set/where.csv", "set/where.xlsx", "set/where.ods"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *path = ur_test_write(names[i], "PK\3\4\1\2");
        g_auto(UrTestRun) run = ur_test_cli("import", "set", "-o", "out.unroom", NULL);
        g_autofree char *advice =
            g_strdup_printf("If %s holds the positions", strchr(names[i], 'w'));
        ur_assert_contains(run.err, advice);
        g_assert_cmpint(g_remove(path), ==, 0);
    }
    g_autoptr(UrScene) guessed = IMPORT("set", "--scene", "out.unroom");
    g_assert_true(doubts(guessed, "Microphones 1, 2, 3, 4 stand at placeholders"));
    g_assert_true(doubts(guessed, "size"));

    g_autoptr(UrScene) mended =
        IMPORT("set", "--scene", "out.unroom", "--positions", "positions.txt");
    g_assert_false(doubts(mended, ""));
    assert_at(mended, "src2_mic3.wav", UR_MICROPHONE, 3, 0);
    g_assert_cmpfloat(mended->room.size.z, ==, 3);
    g_assert_cmpint(mended->recordings.conditioning.align, ==, UR_ALIGN_COMMON);
}

static void test_backup(void)
{
    write_set(true);
    ur_test_write("out.unroom", "# mine\n");
    for (int round = 0; round < 2; round++) {
        g_auto(UrTestRun) run = ur_test_cli("import", "set", "-o", "out.unroom", NULL);
        g_assert_cmpint(run.status, ==, 0);
        g_assert_cmpint(strstr(run.err, ".bak") != NULL, ==, round == 0);
    }
    g_autofree char *kept = ur_text_read(ur_test_path("out.unroom.1.bak"), NULL);
    g_assert_cmpstr(kept, ==, "# mine\n");

    g_autoptr(UrScene) part = IMPORT("set", "--scene", "out.unroom", "--speakers", "1");
    g_autoptr(UrScene) whole = ur_scene_load(ur_test_path("out.unroom.2.bak"), NULL, NULL);
    g_assert_cmpuint(part->recordings.count, ==, MICROPHONES);
    g_assert_cmpuint(whole->recordings.count, ==, SPEAKERS * MICROPHONES);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-again/new-points", test_new_points_join_the_fit);
    g_test_add_func("/import-again/another-session", test_another_session);
    g_test_add_func("/import-again/without-a-table", test_without_a_table);
    g_test_add_func("/import-again/corrections", test_corrections_outlast_the_table);
    g_test_add_func("/import-again/rows", test_rows_by_number_name_and_order);
    g_test_add_func("/import-again/seats", test_seats_are_microphones);
    g_test_add_func("/import-again/unread-table", test_unread_table_then_a_good_one);
    g_test_add_func("/import-again/backup", test_backup);
    return g_test_run();
}
