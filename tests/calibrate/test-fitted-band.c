/* Rooms that the model explains only in part, and scenes that must stay what they are. */
#include "calibrate/calibrate.h"
#include "core/butterworth.h"
#include "io/audio-file.h"
#include "io/scene-file.h"
#include "scene/derived.h"
#include "study/pipeline.h"
#include "support/recording.h"
#include "support/settings.h"
#include "support/support.h"
#include "support/taped-room.h"

#define SCATTERED_FROM_HZ 600.0

static UrScene *small_room(int rate)
{
    UrScene *room = ur_test_true_room();
    room->simulation.rate = rate;
    room->simulation.length = rate / 4;
    room->design.delay = 0.1;
    return room;
}

/* Gives the echoes' treble random signs, as furniture would scatter it. */
static void scatter(const char *path, double direct_s, guint32 seed)
{
    g_autoptr(UrSignals) sound = ur_audio_read(path, NULL, NULL);
    const size_t first = (size_t)((direct_s + 0.001) * sound->rate), length = sound->length - first;
    float *echoes = sound->samples + first;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree float *change = g_new(float, length);
    for (size_t n = 0; n < length; n++)
        change[n] = g_rand_boolean(random) ? -2 * echoes[n] : 0;
    /* Forwards and backwards, for no phase shift. */
    const UrButterworth treble = ur_butterworth_highpass(4, SCATTERED_FROM_HZ, sound->rate);
    ur_butterworth_apply(&treble, change, length);
    ur_butterworth_apply_backward(&treble, change, length);
    for (size_t n = 0; n < length; n++)
        echoes[n] += change[n];
    g_autofree char *name = g_path_get_basename(path);
    g_assert_cmpstr(ur_test_save(name, sound), ==, path);
}

static UrScene *furnished_room(int rate)
{
    g_autoptr(UrScene) room = small_room(rate);
    UrScene *taped = ur_test_tape_room(room, -1);
    taped->recordings.conditioning.latency = UR_TEST_LATENCY_S;
    for (size_t i = 0; i < taped->recordings.count; i++) {
        const double distance = ur_distance(room->points.speakers[i % 2].position,
                                            room->points.microphones[i / 2].position);
        scatter(taped->recordings.measurements[i].files[0],
                UR_TEST_LATENCY_S + distance / room->room.speed, (guint32)i);
    }
    return taped;
}

static void test_band_is_found(void)
{
    g_autoptr(UrScene) taped = furnished_room(8000);
    g_assert_true(ur_scene_save(taped, ur_test_path("taped.unroom"), NULL));
    g_auto(UrTestRun) whole = ur_test_cli("calibrate", "taped.unroom", "-o", "all.unroom", NULL);
    ur_assert_contains(whole.err, "The fit is poor.");
    ur_assert_contains(whole.err, "--band auto");

    g_auto(UrTestRun) found =
        ur_test_cli("calibrate", "taped.unroom", "-o", "low.unroom", "--band", "auto", NULL);
    g_assert_cmpstr(found.err, ==, "");
    ur_assert_contains(found.out, "only up to 1000 Hz");
    g_autoptr(UrScene) fitted = ur_scene_load(ur_test_path("low.unroom"), NULL, NULL);
    g_assert_false(fitted->learned.is_poor);
    g_assert_cmpfloat(fitted->calibration.band[1], ==, 1000);
    g_assert_cmpmem(fitted->scoring.band, sizeof(double[2]), taped->scoring.band,
                    sizeof(double[2]));
    g_assert_cmpfloat(fitted->learned.trust_time[2], >, 0.2);
    g_assert_cmpfloat(fitted->learned.trust_time[5], <, 0.005);
    ur_assert_near(cimag(ur_source_response(&fitted->learned.source, 3000)), 0, 1e-9);
}

static void test_wrong_room_fits_no_band(void)
{
    g_autoptr(UrScene) taped = furnished_room(4000);
    ur_test_assign(taped, "room.offset=-1.3 -1.1 -0.9", "room.size=7.9 6.3 4.9",
                   "calibration.narrow-if-poor=yes");
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    g_assert_true(calibration->is_poor);
    ur_assert_contains(calibration->verdict, "Lower bands fit no better");
    const UrScene *fitted = calibration->scene;
    g_assert_true(isnan(fitted->calibration.band[0]));
    g_assert_cmpfloat(ur_scene_mean_absorption(fitted), ==, ur_scene_mean_absorption(taped));
    for (int band = 2; band < UR_BAND_COUNT; band++)
        g_assert_cmpfloat(fitted->learned.trust_time[band], <, 0.2);
}

static void test_band_beyond_the_model(void)
{
    g_autoptr(UrScene) taped = furnished_room(8000);
    const char *const bands[] = {"calibration.band=0 30", "calibration.band=3500 8000"};
    for (size_t i = 0; i < G_N_ELEMENTS(bands); i++) {
        ur_test_assign(taped, bands[i]);
        g_autoptr(GError) error = NULL;
        g_assert_null(ur_calibrate(taped, NULL, &error));
        ur_assert_contains(error->message, "from 63 to 3120 Hz");
    }
}

static void test_causal_scene_stays(void)
{
    g_autoptr(UrScene) room = small_room(2000);
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    ur_test_assign(taped, "inversion.method=causal", "inversion.inputs=speakers",
                   "inversion.delay=0.025", "inversion.target=flat", "speaker 2.role=support");
    UrVector *microphones[] = {&taped->points.microphones[0].position,
                               &taped->points.microphones[1].position};
    microphones[0]->x += 0.02;
    ur_scene_add_point(taped, UR_LISTENER, *microphones[0], NULL);
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    g_assert_false(calibration->is_poor);

    const UrScene *fitted = calibration->scene;
    g_assert_cmpint(fitted->design.method, ==, UR_METHOD_CAUSAL);
    g_assert_cmpfloat(fitted->design.delay, ==, 0.025);
    g_assert_cmpstr(fitted->design.target[0], ==, "flat");
    g_assert_cmpint(fitted->points.speakers[1].role, ==, UR_ROLE_SUPPORT);
    const UrPoint *moved = fitted->points.microphones;
    g_assert_cmpfloat(ur_distance(moved[0].position, *microphones[0]), >, 0.003);
    ur_assert_near(ur_distance(fitted->points.listeners[0].position, moved[0].position), 0, 1e-5);
    for (int axis = 0; axis < 3; axis++)
        ur_assert_near(moved[0].position.axis[axis] + moved[1].position.axis[axis],
                       microphones[0]->axis[axis] + microphones[1]->axis[axis], 1e-5);
}

static void assert_second_microphone_unseen(const char *name)
{
    g_autoptr(UrScene) scene = ur_scene_load(ur_test_path(name), NULL, NULL);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrResult) result = ur_pipeline_run(pipeline, scene, NULL, NULL);
    g_assert_cmpuint(result->row_count, ==, 4);
    for (const UrScore *row = result->scores; row < result->scores + 4; row++)
        g_assert_cmpint(row->basis, ==, row->microphone == 1 ? UR_BASIS_UNSEEN : UR_BASIS_FITTED);
}

static void test_fitted_recordings_are_marked(void)
{
    g_autoptr(UrScene) room = small_room(2000);
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    for (size_t i = 0; i < taped->recordings.count; i++) {
        UrMeasurement *one = &taped->recordings.measurements[i];
        g_autoptr(UrSignals) sound = ur_audio_read(one->files[0], NULL, NULL);
        g_autofree char *name =
            g_strdup_printf("set/src%d_mic%d.wav", one->speaker, one->microphone);
        g_free(one->files[0]);
        one->files[0] = g_strdup(ur_test_save(name, sound));
    }
    taped->calibration.hold_out = UR_HOLD_OUT_MICROPHONE;
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    g_assert_false(ur_test_mentions(calibration->notes, "earlier calibration"));
    g_assert_true(ur_scene_save(calibration->scene, ur_test_path("fitted.unroom"), NULL));
    assert_second_microphone_unseen("fitted.unroom");

    g_auto(UrTestRun) run =
        ur_test_cli("import", "set", "--scene", "fitted.unroom", "-o", "again.unroom", NULL);
    assert_second_microphone_unseen("again.unroom");

    calibration->scene->calibration.hold_out = UR_HOLD_OUT_SPEAKER;
    g_autoptr(UrCalibration) second = ur_calibrate(calibration->scene, NULL, NULL);
    g_assert_true(ur_test_mentions(second->notes, "earlier calibration"));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/band/found", test_band_is_found);
    g_test_add_func("/band/wrong-room", test_wrong_room_fits_no_band);
    g_test_add_func("/band/beyond-the-model", test_band_beyond_the_model);
    g_test_add_func("/band/causal-scene-stays", test_causal_scene_stays);
    g_test_add_func("/band/fitted-recordings", test_fitted_recordings_are_marked);
    return g_test_run();
}
