/* Recordings in every format, and recordings that are faulty or gone. */
#include <glib/gstdio.h>
#include <sndfile.h>
#include <unistd.h>

#include "recordings/relocate.h"
#include "support/recording.h"
#include "support/support.h"

enum { RATE = 16000, LENGTH = 8000 };

static UrSignals *new_response(size_t microphone)
{
    UrSignals *response = ur_signals_new(1, LENGTH, RATE);
    ur_test_add_response(response, 0, ur_test_arrival(0, microphone), 1, microphone);
    return response;
}

static const char *save_as(const char *name, const UrSignals *signals, int format)
{
    SF_INFO info = {.samplerate = RATE, .channels = 1, .format = format};
    SNDFILE *file = sf_open(ur_test_path(name), SFM_WRITE, &info);
    g_assert_nonnull(file);
    sf_command(file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    g_assert_cmpint(sf_write_float(file, signals->samples, LENGTH), ==, LENGTH);
    sf_close(file);
    return ur_test_path(name);
}

static void test_formats(void)
{
    static const int formats[] = {
        SF_FORMAT_WAVEX | SF_FORMAT_PCM_24, SF_FORMAT_RF64 | SF_FORMAT_FLOAT,
        SF_FORMAT_WAV | SF_FORMAT_DOUBLE,   SF_FORMAT_WAV | SF_FORMAT_PCM_24 | SF_ENDIAN_BIG,
        SF_FORMAT_FLAC | SF_FORMAT_PCM_24,  SF_FORMAT_AIFF | SF_FORMAT_PCM_32,
    };
    g_autoptr(UrSignals) response = new_response(0);
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
        scene->recordings.conditioning.align = UR_ALIGN_NONE;
        ur_test_measure(scene, 0, 0, save_as("é ü.snd", response, formats[i]));
        g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
        g_assert_null(recordings->warnings[0]);
        g_assert_cmpfloat(
            ur_test_error_db(recordings->responses->samples, response->samples, LENGTH), <, -90);
    }
}

/* Prepares `path` beside a good recording, which must not suffer. */
static void assert_warning(const char *path, int channel, bool present, const char *part)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 2, RATE);
    g_autoptr(UrSignals) good = new_response(0);
    ur_test_measure(scene, 0, 0, ur_test_save("good.wav", good));
    ur_test_measure(scene, 0, 1, path)->channel = channel;
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    g_assert_true(recordings->present[0]);
    g_assert_cmpint(recordings->present[1], ==, present);
    g_assert_true(isfinite(
        ur_energy(ur_signals_channel(recordings->responses, 1), recordings->responses->length)));
    g_assert_cmpuint(g_strv_length(recordings->warnings), ==, 1);
    g_autofree char *name = g_path_get_basename(path);
    ur_assert_contains(recordings->warnings[0], name);
    ur_assert_contains(recordings->warnings[0], part);
}

static void test_unusable_files_are_named_and_skipped(void)
{
    g_autoptr(UrSignals) response = new_response(1);
    assert_warning(ur_test_path("gone.wav"), 1, false, "Skipped");
    assert_warning(ur_test_write("text.wav", "These are only words."), 1, false, "as audio");
    assert_warning(ur_test_save("mono.wav", response), 2, false, "no channel 2");
    g_assert_cmpint(truncate(ur_test_save("cut.wav", response), 9000), ==, 0);
    assert_warning(ur_test_path("cut.wav"), 1, false, "truncated");
    g_autoptr(UrSignals) silence = ur_signals_new(1, LENGTH, RATE);
    assert_warning(ur_test_save("quiet.wav", silence), 1, false, "silent");
}

static void test_nan(void)
{
    g_autoptr(UrSignals) response = new_response(1);
    response->samples[3000] = NAN;
    response->samples[3001] = INFINITY;
    assert_warning(ur_test_save("nan.wav", response), 1, true, "2 samples that are NaN");
}

static void test_clipping(void)
{
    g_autoptr(UrSignals) response = new_response(1);
    const float peak = fabsf(response->samples[ur_peak_index(response->samples, LENGTH)]);
    for (size_t n = 0; n < LENGTH; n++)
        response->samples[n] /= peak;
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_measure(scene, 0, 0, save_as("full.wav", response, SF_FORMAT_WAV | SF_FORMAT_PCM_16));
    g_autoptr(UrRecordings) normalised = ur_test_prepare(scene);
    g_assert_null(normalised->warnings[0]);

    for (size_t n = 0; n < LENGTH; n++)
        response->samples[n] *= 3;
    assert_warning(save_as("loud.wav", response, SF_FORMAT_WAV | SF_FORMAT_PCM_16), 1, true,
                   "clipped");
}

static void test_raw_sweep(void)
{
    g_autoptr(UrSignals) sweep = ur_signals_new(1, 3 * RATE, RATE);
    for (size_t n = 0; n < sweep->length; n++)
        sweep->samples[n] = (float)(0.03 * sin(300 * exp((double)n / RATE * 1.5)));
    assert_warning(ur_test_save("sweep.wav", sweep), 1, false, "is a sweep");

    for (size_t n = 0; n < sweep->length; n++)
        sweep->samples[n] = (float)(0.03 * sin(27000 * exp((double)n / RATE * -1.5)));
    assert_warning(ur_test_save("falling.wav", sweep), 1, false, "is a sweep");

    for (size_t n = 0; n < sweep->length; n++)
        sweep->samples[n] = (float)(0.03 * sin(3000.0 * (double)n / RATE));
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_measure(scene, 0, 0, ur_test_save("tone.wav", sweep));
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    g_assert_true(ur_test_mentions(recordings->warnings, "deconvolve"));
}

static void test_moved_folder(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 3, RATE);
    static const char *const names[] = {"old/a/1.wav", "old/a/2.wav", "old/b/3.wav"};
    for (size_t m = 0; m < 3; m++)
        ur_test_measure(scene, 0, m,
                        ur_test_save_response(names[m], RATE, ur_test_arrival(0, m), 1, m));
    g_assert_cmpint(g_rename(ur_test_path("old"), ur_test_path("new")), ==, 0);
    g_assert_cmpint(g_rename(ur_test_path("new/a/1.wav"), ur_test_path("new/a/one.wav")), ==, 0);

    g_autoptr(UrRecordingCache) cache = ur_recording_cache_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_recordings_prepare(cache, scene, NULL, &error));
    ur_assert_contains(error->message, "1.wav");

    g_auto(GStrv) missing = ur_missing_recordings(scene);
    g_assert_cmpuint(g_strv_length(missing), ==, 3);
    g_assert_cmpuint(ur_relocate_recordings(scene, missing[0], ur_test_path("new/a/one.wav")), ==,
                     3);
    g_assert_cmpstr(scene->recordings.measurements[2].files[0], ==, ur_test_path("new/b/3.wav"));
    g_autoptr(UrRecordings) recordings = ur_recordings_prepare(cache, scene, NULL, NULL);
    g_assert_null(recordings->warnings[0]);
}

/* The tallest sample is negative, and in a channel that the pair does not use. */
static void test_peak_of_the_whole_file(void)
{
    g_autoptr(UrSignals) file = ur_signals_new(3, LENGTH, RATE);
    ur_test_add_response(file, 0, ur_test_arrival(0, 0), 0.2, 1);
    ur_signals_channel(file, 1)[400] = -0.75F;
    ur_signals_channel(file, 2)[800] = 0.5F;
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_measure(scene, 0, 0, ur_test_save("three.wav", file));
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    const UrShot *shot = recordings->pairs[0].take->shots;
    g_assert_cmpfloat(shot->file_peak, ==, 0.75);
    g_assert_cmpfloat(shot->file_peak_time, ==, 400.0 / RATE);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/recording-files/formats", test_formats);
    g_test_add_func("/recording-files/unusable", test_unusable_files_are_named_and_skipped);
    g_test_add_func("/recording-files/nan", test_nan);
    g_test_add_func("/recording-files/clipping", test_clipping);
    g_test_add_func("/recording-files/raw-sweep", test_raw_sweep);
    g_test_add_func("/recording-files/moved-folder", test_moved_folder);
    g_test_add_func("/recording-files/peak", test_peak_of_the_whole_file);
    return g_test_run();
}
