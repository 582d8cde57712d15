/* SOFA files from `simulate` and `grid`, and from other writers, imported with no table. */
#include <glib/gstdio.h>

#include "import/build.h"
#include "import/scan.h"
#include "io/scene-file.h"
#include "io/sofa.h"
#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/patterns.h"
#include "study/pipeline.h"
#include "support/recording.h"
#include "support/settings.h"
#include "support/sofa-maker.h"

enum { LENGTH = 800, ANGLES = 3 };

static void assert_at(UrVector got, double x, double y, double z)
{
    ur_assert_near(ur_distance(got, (UrVector){{x, y, z}}), 0, 1e-5);
}

static UrImported *import(const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrImportPlan) plan =
        ur_import_scan((const char *[]){ur_test_path(name), NULL}, NULL, &error);
    g_assert_no_error(error);
    UrImported *imported = ur_import_build(plan, NULL, NULL, &error);
    g_assert_no_error(error);
    return imported;
}

static bool says(const GPtrArray *sentences, const char *part)
{
    g_autofree char *all = g_strjoinv("\n", (char **)sentences->pdata);
    return strstr(all, part) != NULL;
}

static UrScene *saved_room(size_t speakers, size_t microphones)
{
    UrScene *scene = ur_test_room(speakers, microphones, 8000);
    ur_test_assign(scene, "simulation.length=2000", "inversion.delay=0.05", "air.speed=330");
    g_assert_true(ur_scene_save(scene, ur_test_path("scene.unroom"), NULL));
    return scene;
}

static void assert_done(UrTestRun run)
{
    if (run.status != 0)
        g_assert_cmpstr(run.err, ==, "");
    ur_test_run_clear(&run);
}

static void test_round_trip(void)
{
    for (size_t speakers = 1; speakers <= 2; speakers++) {
        g_autoptr(UrScene) scene = saved_room(speakers, 3);
        assert_done(ur_test_cli("simulate", "scene.unroom", "-o", "room.sofa", NULL));
        g_autoptr(UrImported) imported = import("room.sofa");
        const UrScene *back = imported->scene;
        g_assert_cmpuint(back->recordings.count, ==, 3 * speakers);
        g_assert_cmpfloat(ur_distance(back->room.size, scene->room.size), ==, 0);
        g_assert_cmpfloat(ur_scene_speed(back), ==, 330);

        g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
        g_autoptr(UrSignals) simulated = ur_pipeline_responses(pipeline, scene, NULL, NULL);
        g_autoptr(UrSignals) read = ur_audio_read(ur_test_path("room.sofa"), NULL, NULL);
        for (size_t i = 0; i < back->recordings.count; i++) {
            const UrMeasurement *pair = &back->recordings.measurements[i];
            const size_t s = (size_t)pair->speaker - 1, m = (size_t)pair->microphone - 1;
            const UrVector from = scene->points.speakers[s].position;
            const UrVector to = scene->points.microphones[m].position;
            assert_at(back->points.speakers[s].position, from.x, from.y, from.z);
            assert_at(back->points.microphones[m].position, to.x, to.y, to.z);
            g_assert_cmpmem(ur_signals_channel(read, (size_t)pair->channel - 1),
                            read->length * sizeof(float), ur_signals_at(simulated, m, s),
                            simulated->length * sizeof(float));
        }
    }
}

static void test_grid(void)
{
    g_autoptr(UrScene) scene = saved_room(2, 2);
    ur_test_assign(scene, "microphone 1.position=3 2.1 1", "microphone 2.position=3 1.9 1");
    g_assert_true(ur_scene_save(scene, ur_test_path("scene.unroom"), NULL));
    assert_done(ur_test_cli("grid", "scene.unroom", "--x", "2,3", "--turn", "0,90", "--sofa", "-o",
                            "grid", NULL));
    g_autoptr(UrSofa) sofa = ur_sofa_read(ur_test_path("grid/grid.sofa"), NULL);
    g_assert_cmpuint(sofa->measurement_count, ==, 4);
    assert_at(sofa->listeners[3].view, 0, 1, 0);
    assert_at(ur_sofa_receiver(sofa, 3, 0).position, 2.9, 2, 1);
    g_autoptr(UrSignals) last = ur_audio_read(ur_test_path("grid/x2-y1-z1-t2.wav"), NULL, NULL);
    g_assert_cmpmem(ur_signals_channel(sofa->responses, ur_sofa_channel(sofa, 3, 1, 0)),
                    sofa->length * sizeof(float), ur_signals_channel(last, 2),
                    last->length * sizeof(float));
    g_autofree char *index = NULL;
    g_file_get_contents(ur_test_path("grid/index.csv"), &index, NULL, NULL);
    ur_assert_contains(index, "z_m,turn_deg");
    ur_assert_contains(index, "x2-y1-z1-t2.wav,3,2,1,90");

    g_autoptr(UrImported) imported = import("grid/grid.sofa");
    g_assert_cmpuint(imported->scene->points.speaker_count, ==, 2);
    g_assert_cmpuint(imported->scene->points.microphone_count, ==, 8);
}

/* Loudspeakers at 60° to the left, ahead, and 60° to the right, where `sign` counts the azimuth. */
static void write_head(const char *name, double sign, size_t length)
{
    g_autofree double *samples = g_new0(double, (length * ANGLES * 2));
    for (size_t c = 0; c < (size_t)ANGLES * 2; c++) {
        const double towards_ear = (c % 2 ? -1.0 : 1.0) * (1 - floor((double)c / 2));
        samples[c * length + (towards_ear < 0 ? 40 : 35)] = 0.1 * pow(2, towards_ear);
    }
    const int file = ur_test_sofa_new(name, ANGLES, 2, 1, length);
    ur_test_sofa_describe(file, "SOFAConventions", "SimpleFreeFieldHRIR");
    ur_test_sofa_add(file, "Data.IR", "MRN", NULL, samples);
    ur_test_sofa_add(file, "SourcePosition", "MC", "spherical",
                     (double[]){60 * sign, 0, 1.5, 0, 0, 1.5, -60 * sign, 0, 1.5});
    ur_test_sofa_add(file, "RoomCornerA", "IC", NULL, (double[]){0, 0, 0});
    ur_test_sofa_add(file, "RoomCornerB", "IC", NULL, (double[]){1, 2, 3});
    ur_test_sofa_close(file);
}

static void test_head_counted_either_way(void)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        write_head("head.sofa", sign, LENGTH);
        g_autoptr(UrImported) imported = import("head.sofa");
        const UrScene *scene = imported->scene;
        g_assert_cmpint(says(imported->warnings, "clockwise"), ==, sign < 0);
        assert_at(scene->points.speakers[0].position, 0.75, 0.75 * sqrt(3), 1.2);
        g_assert_cmpstr(scene->points.speakers[0].name, ==, "60°");
        size_t ears[2];
        g_assert_true(ur_scene_find_ears(scene, UR_MICROPHONE, 1, ears));
        g_assert_cmpuint(ears[0], ==, 0);
        g_assert_true(says(imported->warnings, "does not say where"));
        /* The far ear hears 0.6 ms later, which is no fault of the positions. */
        g_assert_false(says(imported->warnings, "than the positions say"));
    }
}

static void test_folder(void)
{
    g_mkdir(ur_test_path("folder"), 0700);
    write_head("folder/anechoic.sofa", 1, 100);
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_import_scan((const char *[]){ur_test_path("folder"), NULL}, NULL, &error));
    ur_assert_contains(error->message, "too short for a room");

    write_head("folder/room-a.sofa", 1, LENGTH);
    write_head("folder/room-b.sofa", 1, LENGTH);
    g_autoptr(UrImported) imported = import("folder");
    g_assert_true(says(imported->warnings, "6 responses are left out"));
    g_assert_cmpuint(g_strv_length(imported->scene->recordings.measurements[0].files), ==, 1);
}

static void test_delays_and_many_channels(void)
{
    const size_t count = UR_MAX_CHANNELS + 1, length = 100;
    g_autofree double *samples = g_new0(double, (count * length));
    g_autofree double *delays = g_new(double, count);
    for (size_t c = 0; c < count; c++) {
        samples[c * length + 50] = 1;
        delays[c] = c == 1 ? 90.5 : 80;
    }
    const int file = ur_test_sofa_new("many.sofa", count, 1, 1, length);
    ur_test_sofa_add(file, "Data.IR", "MRN", NULL, samples);
    ur_test_sofa_add(file, "Data.Delay", "MR", NULL, delays);
    ur_test_sofa_add(file, "SourcePosition", "IC", "cartesian", (double[]){1, 1, 1});
    ur_test_sofa_close(file);
    UrAudioInfo info;
    g_autoptr(UrSignals) read = ur_audio_read(ur_test_path("many.sofa"), &info, NULL);
    g_assert_cmpfloat(info.start, ==, 0.01);
    g_assert_cmpfloat(ur_signals_channel(read, count - 1)[50], ==, 1);
    ur_assert_near(ur_signals_channel(read, 1)[60], 2 / G_PI, 0.01);
    ur_assert_near(ur_signals_channel(read, 1)[61], 2 / G_PI, 0.01);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-sofa/round-trip", test_round_trip);
    g_test_add_func("/import-sofa/grid", test_grid);
    g_test_add_func("/import-sofa/head-counted-either-way", test_head_counted_either_way);
    g_test_add_func("/import-sofa/folder", test_folder);
    g_test_add_func("/import-sofa/delays-and-many-channels", test_delays_and_many_channels);
    return g_test_run();
}
