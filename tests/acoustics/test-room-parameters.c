#include <math.h>
#include <sndfile.h>
#include <string.h>

#include "acoustics/parameters.h"
#include "core/decibel.h"
#include "core/random.h"
#include "io/scene-file.h"
#include "study/survey.h"
#include "support/playing.h"

enum { RATE = 24000, NOISE = 1 << UR_DOUBT_NOISE, BENT = 1 << UR_DOUBT_BENT };
enum { SHORT = 1 << UR_DOUBT_SHORT };

/* Random signs under an exact exponential, after 30 ms of silence, over Gaussian noise. */
static UrSignals *decay(double t60, double seconds, double noise_db, guint32 seed)
{
    const size_t silence = 3 * RATE / 100;
    UrSignals *signal = ur_signals_new(1, silence + (size_t)(seconds * RATE), RATE);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (size_t n = 0; n < signal->length; n++) {
        const double level = n < silence ? 0 : pow(10, -3 * (double)(n - silence) / RATE / t60);
        signal->samples[n] =
            (float)(0.5 * ((g_rand_boolean(random) ? level : -level) +
                           ur_amplitude_from_db(noise_db) * ur_random_normal(random)));
    }
    return signal;
}

static UrRoomParameters analyse(UrSignals *signal)
{
    const UrRoomParameters result =
        ur_room_parameters(signal->samples, signal->length, signal->rate, UR_NOISE_REMOVED);
    ur_signals_unref(signal);
    return result;
}

static void test_ideal_decay(void)
{
    const UrRoomParameters result = analyse(decay(0.5, 1, -INFINITY, 1));
    const double *values = result.broadband.values;
    g_assert_cmpfloat_with_epsilon(result.arrival, 0.03, 1e-9);
    for (int q = UR_EDT; q <= UR_T30; q++)
        g_assert_cmpfloat_with_epsilon(values[q], 0.5, 0.001);
    g_assert_cmpfloat_with_epsilon(values[UR_C50], 4.74, 0.01);
    g_assert_cmpfloat_with_epsilon(values[UR_C80], 9.10, 0.01);
    g_assert_cmpfloat_with_epsilon(values[UR_D50], 0.749, 0.001);
    g_assert_cmpfloat_with_epsilon(values[UR_CENTRE_TIME], 0.5 / log(1e6), 1e-4);
    for (int q = 0; q < UR_QUANTITY_COUNT; q++)
        g_assert_cmpuint(result.broadband.doubts[q], ==, 0);
}

/* A tone in every other octave, each with its own time. */
static void test_octaves(void)
{
    const double times[UR_BAND_COUNT] = {[1] = 0.9, [3] = 0.8, [5] = 0.6, [7] = 0.4};
    UrSignals *signal = ur_signals_new(1, 3 * RATE / 2, RATE);
    for (int octave = 1; octave < UR_BAND_COUNT; octave += 2)
        for (size_t n = 0; n < signal->length; n++) {
            const double t = (double)n / RATE;
            signal->samples[n] +=
                (float)(pow(10, -3 * t / times[octave]) * cos(2 * G_PI * ldexp(62.5, octave) * t));
        }
    const UrRoomParameters result = analyse(signal);
    g_assert_cmpuint(result.octave_count, ==, UR_BAND_COUNT);
    for (int octave = 1; octave < UR_BAND_COUNT; octave += 2) {
        const double t60 = times[octave], *values = result.octaves[octave].values;
        g_assert_cmpfloat_with_epsilon(values[UR_T30], t60, 0.01 * t60);
        /* At 125 Hz, this is 1.5 dB out unless the filter's delay is allowed for. */
        g_assert_cmpfloat_with_epsilon(values[UR_C50], 10 * log10(pow(10, 0.3 / t60) - 1), 0.4);
    }
}

/* At every noise level, a time is right, or flagged and still near, or absent. */
static void test_noise_floor(void)
{
    for (int noise_db = -20; noise_db >= -70; noise_db -= 5)
        for (guint32 seed = 1; seed <= 3; seed++) {
            const double t60 = 0.5 * seed;
            const UrBandParameters got = analyse(decay(t60, 2, noise_db, seed)).broadband;
            for (int q = UR_EDT; q <= UR_T30; q++) {
                if (isnan(got.values[q]))
                    g_assert_cmpuint(got.doubts[q] & (NOISE | SHORT), !=, 0);
                else
                    g_assert_cmpfloat_with_epsilon(got.values[q] / t60, 1,
                                                   got.doubts[q] ? 0.1 : 0.02);
            }
            g_assert_cmpint(isnan(got.values[UR_T30]) != 0, <=, noise_db > -40);
            g_assert_cmpint(got.doubts[UR_T30] != 0, >=, noise_db > -45);
            g_assert_cmpint(got.doubts[UR_T30] != 0, <=, noise_db > -50);
            g_assert_cmpfloat_with_epsilon(got.values[UR_C50], 10 * log10(pow(10, 0.3 / t60) - 1),
                                           0.2);
        }
}

static void test_fade_and_padding(void)
{
    UrSignals *signal = decay(0.5, 3, -48, 1);
    const size_t end = 2 * RATE, fade = RATE / 4;
    for (size_t n = end - fade; n < signal->length; n++)
        signal->samples[n] *= n < end ? (float)(end - n) / (float)fade : 0;
    g_assert_cmpfloat_with_epsilon(analyse(signal).broadband.values[UR_T30], 0.5, 0.01);
}

/* Integrating the noise as well is what gives 6.4 s in other tools. */
static void test_noise_kept(void)
{
    g_autoptr(UrSignals) signal = decay(0.5, 2, -45, 1);
    const UrBandParameters got =
        ur_room_parameters(signal->samples, signal->length, RATE, UR_NOISE_KEPT).broadband;
    g_assert_cmpfloat_with_epsilon(got.values[UR_T30], 6.4, 0.4);
    g_assert_cmpuint(got.doubts[UR_T30] & BENT, !=, 0);
}

static void test_offset(void)
{
    UrSignals *offset = decay(0.5, 2, -60, 1), *smooth = decay(0.5, 1, -INFINITY, 1);
    for (size_t n = 0; n < offset->length; n++)
        offset->samples[n] += 0.02F;
    g_assert_cmpfloat_with_epsilon(analyse(offset).broadband.values[UR_T30], 0.5, 0.01);
    for (size_t n = 0; n < smooth->length; n++)
        smooth->samples[n] = fabsf(smooth->samples[n]);
    g_assert_cmpfloat_with_epsilon(analyse(smooth).broadband.values[UR_C50], 4.74, 0.01);
}

static void test_too_short(void)
{
    const UrBandParameters got = analyse(decay(2, 1, -INFINITY, 1)).broadband;
    g_assert_cmpfloat_with_epsilon(got.values[UR_EDT], 2, 0.01);
    g_assert_cmpuint(got.doubts[UR_EDT], ==, 0);
    g_assert_cmpfloat_with_epsilon(got.values[UR_T20], 2, 0.01);
    g_assert_cmpuint(got.doubts[UR_T20], ==, SHORT);
    g_assert_true(isnan(got.values[UR_T30]));
    g_assert_cmpuint(got.doubts[UR_T30], ==, SHORT);
}

static void test_two_slopes(void)
{
    UrSignals *signal = decay(0.4, 3, -INFINITY, 1);
    g_autoptr(UrSignals) slow = decay(2, 3, -INFINITY, 2);
    for (size_t n = 0; n < signal->length; n++)
        signal->samples[n] += 0.05F * slow->samples[n];
    const UrBandParameters got = analyse(signal).broadband;
    g_assert_cmpuint(got.doubts[UR_T30], ==, BENT);
    g_assert_cmpfloat(got.values[UR_T30], >, 1.2 * got.values[UR_T20]);
}

/* Cut off early, the slower slope is nearly level, but it is not noise. */
static void test_slow_slope_is_not_noise(void)
{
    UrSignals *signal = decay(0.2, 1, -INFINITY, 1);
    g_autoptr(UrSignals) slow = decay(8, 1, -INFINITY, 2);
    for (size_t n = 0; n < signal->length; n++)
        signal->samples[n] += 0.05F * slow->samples[n];
    const UrBandParameters got = analyse(signal).broadband;
    const double late = 0.2 * pow(10, -0.3 / 0.2) + 0.0025 * 8 * pow(10, -0.3 / 8);
    g_assert_cmpfloat_with_epsilon(got.values[UR_D50], 1 - late / (0.2 + 0.0025 * 8), 0.005);
    g_assert_cmpuint(got.doubts[UR_T20], ==, SHORT);
}

static void assert_no_times(const UrRoomParameters *result)
{
    for (size_t row = 0; row <= UR_BAND_COUNT; row++)
        for (int q = UR_EDT; q <= UR_T30; q++)
            g_assert_true(isnan(ur_room_parameters_row(result, row)->values[q]));
}

static void test_nothing_decays(void)
{
    const UrRoomParameters noise = analyse(ur_test_white_noise(1, RATE, RATE, 0.5));
    g_assert_cmpint(noise.state, ==, UR_RESPONSE_NO_DECAY);
    assert_no_times(&noise);
    for (size_t length = 0; length < 50; length++) {
        const UrRoomParameters tiny = analyse(ur_test_white_noise(1, length, RATE, 1));
        assert_no_times(&tiny);
    }
    UrSignals *click = ur_test_white_noise(1, RATE, RATE, 1e-5);
    click->samples[500] = 1;
    const UrRoomParameters clicked = analyse(click);
    assert_no_times(&clicked);
    g_assert_cmpfloat_with_epsilon(clicked.broadband.values[UR_D50], 1, 1e-3);
}

static UrSurvey *survey(const char *room, int rate, int length)
{
    g_autofree char *text = g_strdup_printf(
        "[room]\norigin = corner\n%s\n[air]\nspeed = 343\n[speaker 1]\nposition = 1.3 1.7 1.2\n"
        "[microphone 1]\nposition = 3.44375 2.9 1.6\n[simulation]\nrate = %d\nlength = %d\n",
        room, rate, length);
    g_autoptr(GError) error = NULL;
    g_autoptr(UrScene) scene = ur_scene_parse(text, "scene", "/", NULL, &error);
    g_assert_no_error(error);
    return ur_survey_new(scene, NULL, NULL);
}

static void test_free_field(void)
{
    for (int rate = 8000; rate <= 48000; rate += 8000) {
        g_autoptr(UrSurvey) result = survey("size = 5 4 3\nabsorption = 1", rate, rate);
        assert_no_times(result->simulated.pairs);
        g_assert_true(isnan(result->simulated.t60) && isnan(result->sabine_t60));
    }
}

static void test_not_sabine(void)
{
    g_autoptr(UrSurvey) result =
        survey("size = 7 8 3.75\nabsorption = 0.03 0.03 0.03 0.03 0.69 0.40", 8000, 8000);
    g_assert_cmpfloat_with_epsilon(result->sabine_t60, 0.525, 0.001);
    g_assert_cmpfloat(result->simulated.t60, >, 3 * 0.525);
    g_assert_cmpuint(result->simulated.doubts, ==, BENT);
    g_assert_cmpuint(result->simulated.pairs->broadband.doubts[UR_T30], ==, BENT);
    g_assert_null(result->measured.pairs);
}

static JsonObject *broadband_of(JsonObject *report, guint channel)
{
    JsonArray *channels = json_object_get_array_member(report, "channels");
    return json_object_get_object_member(json_array_get_object_element(channels, channel),
                                         "broadband");
}

static void test_bad_channels(void)
{
    g_autoptr(UrSignals) good = decay(0.5, 2, -45, 1);
    g_autoptr(UrSignals) all = ur_signals_new(3, good->length, RATE);
    for (size_t c = 1; c < 3; c++)
        memcpy(ur_signals_channel(all, c), good->samples, good->length * sizeof(float));
    ur_signals_channel(all, 1)[1000] = NAN;
    ur_test_save_audio("three.wav", all);
    g_autoptr(JsonObject) report =
        ur_test_run_json(ur_test_cli("analyze", "three.wav", "--json", NULL));
    g_assert_true(json_object_get_null_member(broadband_of(report, 0), "t30_s"));
    g_assert_true(json_object_get_null_member(broadband_of(report, 1), "t30_s"));
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(broadband_of(report, 2), "t30_s"),
                                   0.5, 0.01);

    g_auto(UrTestRun) table = ur_test_cli("analyze", "three.wav", NULL);
    ur_assert_contains(table.out, "Channel 1\nThe response is silent.");
    ur_assert_contains(table.out, "Channel 2\nThe response holds samples that are not finite");
}

static void test_wav_forms(void)
{
    const int forms[] = {SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAVEX | SF_FORMAT_PCM_24,
                         SF_FORMAT_RF64 | SF_FORMAT_PCM_32, SF_FORMAT_WAV | SF_FORMAT_DOUBLE,
                         SF_FORMAT_WAV | SF_FORMAT_FLOAT | SF_ENDIAN_BIG};
    g_autoptr(UrSignals) signal = decay(0.5, 1, -70, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        SF_INFO info = {.samplerate = RATE, .channels = 1, .format = forms[i]};
        SNDFILE *file = sf_open(ur_test_path("form.wav"), SFM_WRITE, &info);
        sf_writef_float(file, signal->samples, (sf_count_t)signal->length);
        sf_close(file);
        g_autoptr(JsonObject) report =
            ur_test_run_json(ur_test_cli("analyze", "form.wav", "--json", NULL));
        g_assert_cmpfloat_with_epsilon(
            json_object_get_double_member(broadband_of(report, 0), "c50_db"), 4.74, 0.02);
    }
}

static void test_measured_scene(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 1, 2048);
    g_autoptr(UrSignals) signal = decay(0.9, 2, -70, 1);
    ur_test_save_audio("measured.wav", signal);
    g_autoptr(JsonObject) report = ur_test_run_json(ur_test_cli(
        "analyze", "scene.unroom", "--json", "--set", "measurement a.speaker=2", "--set",
        "measurement a.microphone=1", "--set", "measurement a.file=measured.wav", NULL));
    JsonObject *measured = json_object_get_object_member(report, "measured");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(measured, "t60_s"), 0.9, 0.05);
    JsonArray *pairs = json_object_get_array_member(measured, "channels");
    g_assert_cmpuint(json_array_get_length(pairs), ==, 1);
    g_assert_cmpint(json_object_get_int_member(json_array_get_object_element(pairs, 0), "speaker"),
                    ==, 2);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(report, "sabine_t60_s"),
                                   0.161 * 25.5 / (52.4 * 0.3), 1e-3);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/parameters/ideal-decay", test_ideal_decay);
    g_test_add_func("/parameters/octaves", test_octaves);
    g_test_add_func("/parameters/noise-floor", test_noise_floor);
    g_test_add_func("/parameters/fade-and-padding", test_fade_and_padding);
    g_test_add_func("/parameters/noise-kept", test_noise_kept);
    g_test_add_func("/parameters/offset", test_offset);
    g_test_add_func("/parameters/too-short", test_too_short);
    g_test_add_func("/parameters/two-slopes", test_two_slopes);
    g_test_add_func("/parameters/slow-slope-is-not-noise", test_slow_slope_is_not_noise);
    g_test_add_func("/parameters/nothing-decays", test_nothing_decays);
    g_test_add_func("/survey/free-field", test_free_field);
    g_test_add_func("/survey/not-sabine", test_not_sabine);
    g_test_add_func("/analyze/bad-channels", test_bad_channels);
    g_test_add_func("/analyze/wav-forms", test_wav_forms);
    g_test_add_func("/analyze/measured-scene", test_measured_scene);
    return g_test_run();
}
