/* A microphone's calibration file, taken out of its recordings. */
#include "core/decibel.h"
#include "correct/tone.h"
#include "recordings/relocate.h"
#include "support/recording.h"
#include "support/support.h"

enum { RATE = 16000 };

/* A minimum-phase microphone: (1 - zero/z) / (1 - pole/z), 9 dB down in the bass. */
static const double zero = 0.97, pole = 0.915;

static double microphone_gain(double hz)
{
    const double complex delay = cexp(-2 * I * G_PI * hz / RATE);
    return cabs((1 - zero * delay) / (1 - pole * delay));
}

/* As makers write them: under a title, and at any level. */
static const char *write_calibration(const char *name, double offset_db)
{
    g_autoptr(GString) text = g_string_new("\"Sens Factor =-1.2dB, SERNO: 1\"\n");
    for (int step = 0; step <= 240; step++) {
        const double hz = RATE / 2.0 * exp2((step - 240) / 24.0);
        g_string_append_printf(text, "%.3f\t%.4f\n", hz,
                               offset_db + ur_db_from_amplitude(microphone_gain(hz)));
    }
    return ur_test_write(name, text->str);
}

/* Both microphones hear the same room, the first through that response. */
static UrScene *record(void)
{
    UrScene *scene = ur_test_room(1, 2, RATE);
    scene->recordings.conditioning.align = UR_ALIGN_NONE;
    g_autoptr(UrSignals) signal = ur_signals_new(1, RATE / 2, RATE);
    ur_test_add_response(signal, 0, ur_test_arrival(0, 0), 0.3, 1);
    ur_test_measure(scene, 0, 1, ur_test_save("true.wav", signal));
    double last_in = 0, last_out = 0;
    for (size_t n = 0; n < signal->length; n++) {
        last_out = signal->samples[n] - zero * last_in + pole * last_out;
        last_in = signal->samples[n];
        signal->samples[n] = (float)(last_out / microphone_gain(1000));
    }
    ur_test_measure(scene, 0, 0, ur_test_save("coloured.wav", signal));
    return scene;
}

static double difference_db(UrRecordingCache *cache, const UrScene *scene)
{
    g_autoptr(UrRecordings) recordings = ur_recordings_prepare(cache, scene, NULL, NULL);
    const UrSignals *responses = recordings->responses;
    return ur_test_error_db(ur_signals_at(responses, 0, 0), ur_signals_at(responses, 1, 0),
                            responses->length);
}

static void test_waveform_is_restored_and_cache_follows(void)
{
    g_autoptr(UrScene) scene = record();
    g_autoptr(UrRecordingCache) cache = ur_recording_cache_new();
    const double plain_db = difference_db(cache, scene);
    g_assert_cmpfloat(plain_db, >, -20);

    ur_append_path(&scene->points.microphones[0].calibration, write_calibration("cal.txt", 0));
    g_assert_cmpfloat(difference_db(cache, scene), <, -50);
    write_calibration("cal.txt", -38);
    g_assert_cmpfloat(difference_db(cache, scene), <, -50);
    ur_test_write("cal.txt", "20 0\n8000 0\n");
    g_assert_cmpfloat_with_epsilon(difference_db(cache, scene), plain_db, 0.01);

    write_calibration("cal.txt", 0);
    g_assert_cmpfloat(difference_db(cache, scene), <, -50);
    ur_set_microphone_calibration(scene, NULL);
    g_assert_cmpfloat(difference_db(cache, scene), ==, plain_db);
}

static void test_change_is_limited(void)
{
    g_autoptr(UrScene) scene = record();
    g_autoptr(UrRecordings) plain = ur_test_prepare(scene);
    ur_set_microphone_calibration(scene, ur_test_write("deaf.txt", "990 -80\n1000 0\n1010 -80\n"));
    g_autoptr(UrRecordings) raised = ur_test_prepare(scene);
    const size_t length = plain->responses->length;
    g_assert_cmpfloat_with_epsilon(ur_db_from_power(ur_energy(raised->responses->samples, length) /
                                                    ur_energy(plain->responses->samples, length)),
                                   20, 0.5);
}

static void test_faulty_file_is_named(void)
{
    g_autoptr(UrScene) scene = record();
    ur_append_path(&scene->points.microphones[1].calibration,
                   ur_test_write("bad.txt", "20 1\n30 x\n40 2\n"));
    g_autoptr(UrRecordingCache) cache = ur_recording_cache_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_recordings_prepare(cache, scene, NULL, &error));
    ur_assert_contains(error->message, "[microphone 2] calibration: bad.txt, line 2");
}

static void test_curves_move_with_recordings(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_measure(scene, 0, 0, ur_test_path("old/g.wav"));
    ur_set_microphone_calibration(scene, ur_test_path("old/cal.txt"));
    ur_set_target(scene, "flat");
    g_auto(GStrv) missing = ur_missing_recordings(scene);
    g_assert_cmpuint(g_strv_length(missing), ==, 2);

    ur_set_target(scene, ur_test_path("old/house.txt"));
    const char *found = ur_test_save_response("new/g.wav", RATE, 0.01, 1, 1);
    const char *calibration = write_calibration("new/cal.txt", 0);
    const char *target = write_calibration("new/house.txt", 0);
    ur_relocate_recordings(scene, missing[0], found);
    g_assert_cmpstr(scene->points.microphones[0].calibration[0], ==, calibration);
    g_assert_cmpstr(scene->design.target[0], ==, target);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/microphone/restored", test_waveform_is_restored_and_cache_follows);
    g_test_add_func("/microphone/limited", test_change_is_limited);
    g_test_add_func("/microphone/faulty", test_faulty_file_is_named);
    g_test_add_func("/microphone/moved", test_curves_move_with_recordings);
    return g_test_run();
}
