/* What the import chooses by itself: the room's frame, the rate, the length and the alignment. */
#include "import/build.h"
#include "import/frame.h"
#include "import/scan.h"
#include "support/recording.h"
#include "support/settings.h"

static UrPositionTable *table_of(UrVector speaker, UrVector microphone)
{
    UrPositionTable *table = ur_position_table_new();
    ur_position_table_add(table, UR_SPEAKER, 1, NULL, speaker);
    ur_position_table_add(table, UR_MICROPHONE, 1, NULL, microphone);
    return table;
}

/* From a corner, the far wall is as far from the points as the near one, within limits. From the
 * middle, it is half a metre beyond the farthest point. */
static void test_guessed_room(void)
{
    static const struct {
        UrVector speaker, microphone, size, offset;
        UrOrigin origin;
    } cases[] = {
        {{{1, 0.2, 2}}, {{3.02, 2, 2}}, {{4.1, 2.5, 3.5}}, {{0}}, UR_ORIGIN_CORNER},
        {{{1, -2, 1}}, {{0.5, 1, 1.5}}, {{3, 5, 2.5}}, {{-1.5, -2.5, 0}}, UR_ORIGIN_CORNER},
        {{{1, 2, -0.2}}, {{0.5, 1, 0.7}}, {{3, 5, 2.4}}, {{0}}, UR_ORIGIN_CENTRE},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(UrPositionTable) table = table_of(cases[i].speaker, cases[i].microphone);
        g_autoptr(UrScene) scene = ur_scene_new();
        ur_import_frame_room(scene, table);
        ur_assert_near(ur_distance(scene->room.size, cases[i].size), 0, 1e-9);
        ur_assert_near(ur_distance(scene->guessed.size, cases[i].size), 0, 1e-9);
        ur_assert_near(ur_distance(scene->room.offset, cases[i].offset), 0, 1e-9);
        g_assert_cmpint(scene->room.origin, ==, cases[i].origin);
    }
}

static void test_table_from_the_middle_of_the_floor(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, 8000);
    g_autoptr(UrPositionTable) table =
        table_of((UrVector){{-1.5, -0.9, 1.4}}, (UrVector){{1.4, -0.7, 1.3}});
    ur_assert_near(ur_distance(ur_import_frame_shift(scene, table), (UrVector){{2.5, 2, 0}}), 0,
                   1e-9);
}

/* One loudspeaker and three microphones, with each file's rate and latency. */
static UrImportPlan *scan_set(const int rates[3], const double latencies[3])
{
    for (size_t m = 0; m < 3; m++) {
        g_autofree char *name = g_strdup_printf("set/src1_mic%zu.wav", m + 1);
        ur_test_save_response(name, rates[m], ur_test_arrival(0, m) + latencies[m], 0.3, m);
    }
    g_autofree char *table = ur_test_room_table(1, 3);
    ur_test_write("set/positions.txt", table);
    return ur_import_scan((const char *[]){ur_test_path("set"), NULL}, NULL, NULL);
}

/* The recordings last 0.41 s. The length is the next power of two, and D is half of it. */
static void test_rate_length_and_delay(void)
{
    static const struct {
        int rates[3], rate, length;
        double delay;
    } cases[] = {{{8000, 16000, 8000}, 8000, 4096, 0.25},
                 {{8000, 16000, 11025}, 16000, 8192, 0.25},
                 {{88200, 88200, 8000}, 44100, 32768, 0.37},
                 {{96000, 8000, 96000}, 48000, 32768, 0.34}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(UrImportPlan) plan = scan_set(cases[i].rates, (double[]){0.02, 0.02, 0.02});
        g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
        const UrScene *scene = imported->scene;
        g_assert_cmpint(scene->simulation.rate, ==, cases[i].rate);
        g_assert_cmpint(scene->simulation.length, ==, cases[i].length);
        ur_assert_near(scene->design.delay, cases[i].delay, 1e-12);
        ur_assert_near(scene->stand_in.walls.absorption[5], scene->room.walls.absorption[0], 0);
    }
}

/* Sound crosses the room in 20.4 ms. A wrong position can explain less than that, but not more. */
static void test_alignment(void)
{
    static const double latencies[][3] = {
        {0.05, 0.05, 0.068}, {0.05, 0.05, 0.073}, {0.05, 0.05, 0.027}};
    for (size_t i = 0; i < G_N_ELEMENTS(latencies); i++) {
        g_autoptr(UrImportPlan) plan = scan_set((int[]){8000, 8000, 8000}, latencies[i]);
        g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
        g_assert_cmpint(imported->scene->recordings.conditioning.align, ==,
                        i == 0 ? UR_ALIGN_COMMON : UR_ALIGN_EACH);
    }
}

static void test_corrections_to_a_plan(void)
{
    g_autoptr(UrImportPlan) plan = scan_set((int[]){8000, 8000, 8000}, (double[]){0, 0, 0});
    const size_t second[] = {0, 1}, third[] = {0, 2};
    size_t shots = 0;
    ur_import_set_channel(plan, second, 2);
    ur_import_set_shot(plan, second, 2, true);
    ur_import_set_shot(plan, second, 1, false);
    const UrImportEntry *entry = ur_import_find_pair(plan, second, &shots);
    g_assert_true(shots == 1 && entry->file == 2 && entry->channel == 2);
    entry = ur_import_find_pair(plan, third, &shots);
    g_assert_true(shots == 1 && entry->file == 2 && entry->channel == 1);

    g_assert_cmpuint(ur_import_add_point(plan, UR_MICROPHONE, "7"), ==, 3);
    g_assert_cmpuint(ur_import_add_point(plan, UR_MICROPHONE, NULL), ==, 4);
    g_assert_cmpstr(ur_import_point(plan, UR_MICROPHONE, 4)->label, ==, "8");
    g_assert_true(ur_import_select(plan, UR_MICROPHONE, "1, 3-7", NULL));
    for (size_t i = 0; i < 5; i++)
        g_assert_cmpint(ur_import_point(plan, UR_MICROPHONE, i)->used, ==, i != 1 && i != 4);
}

static void test_what_a_folder_holds(void)
{
    static const char *const sounds[] = {"tree/a/s1_m10.wav", "tree/b/c/s1_m2.wav",
                                         "tree/b/anechoic.wav", "tree/.hidden/s1_m3.wav",
                                         "tree/extra.wav"};
    for (size_t i = 0; i < G_N_ELEMENTS(sounds); i++)
        ur_test_save_response(sounds[i], 8000, 0.02, 0.3, 1);
    static const char *const others[] = {"tree/a.txt", "tree/b.xlsx", "tree/c.csv",
                                         "tree/old.unroom", "tree/photo.png"};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        ur_test_write(others[i], "PK\3\4\1\2");
    g_autoptr(UrImportPlan) plan = ur_import_scan(
        (const char *[]){ur_test_path("tree"), ur_test_path(sounds[0]), NULL}, NULL, NULL);
    g_assert_cmpstr(plan->title, ==, "tree");
    g_assert_cmpuint(plan->files->len, ==, 4);
    g_assert_cmpstr(ur_import_point(plan, UR_MICROPHONE, 1)->label, ==, "10");
    /* A text file is the likeliest to be mere notes. */
    g_assert_cmpstr(plan->unread_table, ==, "b.xlsx");

    g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
    char **warnings = (char **)imported->warnings->pdata, **notes = (char **)imported->notes->pdata;
    g_assert_true(ur_test_mentions(warnings, "as not audio: photo.png."));
    g_assert_true(ur_test_mentions(warnings, "1 recording belongs to no pair: extra.wav."));
    g_assert_true(ur_test_mentions(notes, "1 file holds the source’s pulse"));
    g_assert_true(ur_test_mentions(notes, "numbers its points afresh"));
    g_assert_false(ur_test_mentions(notes, "several channels"));
    g_assert_cmpstr(imported->scene->recordings.conditioning.pulse_files[0], ==,
                    ur_test_path(sounds[2]));
}

static void test_table_that_names_its_files(void)
{
    for (size_t m = 0; m < 2; m++)
        ur_test_save_response(m ? "listed/b.wav" : "listed/a.wav", 8000, ur_test_arrival(0, m), 1,
                              1);
    const char *table = ur_test_write("listed/pairs.csv", "file,sx,sy,sz,mx,my,mz\n"
                                                          "a.wav,1,1.1,1.4,3.9,1.3,1.3\n"
                                                          "b.wav,1,1.1,1.4,3.2,2.8,1.6\n");
    g_autoptr(UrImportPlan) plan = ur_import_scan((const char *[]){table, NULL}, NULL, NULL);
    g_assert_true(ur_import_set_room(plan, "101 4 3", NULL));
    g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
    g_assert_cmpstr(ur_scene_find_measurement(imported->scene, 0, 1)->files[0], ==,
                    ur_test_path("listed/b.wav"));
    g_assert_true(ur_test_mentions((char **)imported->warnings->pdata, "over 100 m"));
    g_assert_true(ur_test_mentions((char **)imported->notes->pdata, "a corner of the floor"));
}

/* Shots that start at different times cannot share a latency, even where the pairs agree. */
static void test_untriggered_shots(void)
{
    g_autofree char *table = ur_test_room_table(1, 1);
    for (int is_late = 0; is_late < 2; is_late++) {
        ur_test_save_response("shots/s1_m1_shot1.wav", 8000, 0.02, 0.3, 1);
        ur_test_save_response("shots/s1_m1_shot2.wav", 8000, is_late ? 0.0212 : 0.0208, 0.3, 1);
        ur_test_write("shots/positions.txt", table);
        g_autoptr(UrImportPlan) plan =
            ur_import_scan((const char *[]){ur_test_path("shots"), NULL}, NULL, NULL);
        g_autoptr(UrImported) imported = ur_import_build(plan, NULL, NULL, NULL);
        g_assert_cmpint(imported->scene->recordings.conditioning.align, ==,
                        is_late ? UR_ALIGN_EACH : UR_ALIGN_COMMON);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-choices/guessed-room", test_guessed_room);
    g_test_add_func("/import-choices/middle-of-the-floor", test_table_from_the_middle_of_the_floor);
    g_test_add_func("/import-choices/rate-length-and-delay", test_rate_length_and_delay);
    g_test_add_func("/import-choices/alignment", test_alignment);
    g_test_add_func("/import-choices/corrections", test_corrections_to_a_plan);
    g_test_add_func("/import-choices/what-a-folder-holds", test_what_a_folder_holds);
    g_test_add_func("/import-choices/table-that-names-its-files", test_table_that_names_its_files);
    g_test_add_func("/import-choices/untriggered-shots", test_untriggered_shots);
    return g_test_run();
}
