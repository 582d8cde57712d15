#include <math.h>
#include <string.h>

#include "core/decibel.h"
#include "core/parallel.h"
#include "playback/audition.h"
#include "playback/convolver.h"
#include "playback/loudness.h"
#include "playback/render.h"
#include "support/playing.h"

static UrSignals *stream_through(const UrSignals *filters, const UrSignals *input, size_t block)
{
    g_autoptr(UrConvolver) convolver = ur_convolver_new(filters, block);
    g_autoptr(UrSignals) piece = ur_signals_new(input->channels, block, input->rate);
    UrSignals *output = ur_signals_new(filters->outputs, input->length, input->rate);
    for (size_t start = 0; start < input->length; start += block) {
        for (size_t c = 0; c < input->channels; c++)
            memcpy(ur_signals_channel(piece, c), ur_signals_channel(input, c) + start,
                   block * sizeof(float));
        const UrSignals *result = ur_convolver_run(convolver, piece);
        for (size_t c = 0; c < output->channels; c++)
            memcpy(ur_signals_channel(output, c) + start, ur_signals_channel(result, c),
                   block * sizeof(float));
    }
    return output;
}

static void test_convolver(void)
{
    const size_t lengths[] = {1, 63, 64, 65, 700};
    g_autoptr(UrSignals) input = ur_test_white_noise(2, 2048, 8000, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(lengths); i++) {
        g_autoptr(UrSignals) filters = ur_test_white_noise(6, lengths[i], 8000, 1);
        filters->outputs = 3;
        filters->inputs = 2;
        g_autoptr(UrSignals) expected = ur_test_filter_plainly(filters, input);
        ur_parallel_set_threads(1);
        g_autoptr(UrSignals) alone = stream_through(filters, input, 64);
        ur_parallel_set_threads(4);
        g_autoptr(UrSignals) together = stream_through(filters, input, 64);
        g_assert_cmpfloat(ur_test_worst_error_db(alone, expected), <, -120);
        for (size_t c = 0; c < 3; c++)
            g_assert_cmpmem(ur_signals_channel(alone, c), 2048 * sizeof(float),
                            ur_signals_channel(together, c), 2048 * sizeof(float));
    }
}

static UrSignals *prepare(size_t length, int rate, double amplitude)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(3, 2, 1500);
    ur_test_expect_run(ur_test_cli("invert", "scene.unroom", "-o", "h.wav", NULL), 0, "");
    UrSignals *input = ur_test_white_noise(2, length, rate, amplitude);
    ur_test_save_audio("in.wav", input);
    return input;
}

static void test_feeds_and_heard(void)
{
    g_autoptr(UrSignals) input = prepare(8192, 8000, 0.05);
    ur_test_expect_run(ur_test_cli("simulate", "scene.unroom", "-o", "g.wav", NULL), 0, "");
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--heard",
                                   "heard.wav", "--set", "evaluation.against=model", NULL),
                       0, "Gain: 0.0 dB");
    g_autoptr(UrSignals) filters = ur_test_load_audio("h.wav");
    g_autoptr(UrSignals) room = ur_test_load_audio("g.wav");
    g_autoptr(UrSignals) feeds = ur_test_load_audio("feeds.wav");
    g_autoptr(UrSignals) heard = ur_test_load_audio("heard.wav");
    g_autoptr(UrSignals) expected_feeds = ur_test_filter_plainly(filters, input);
    g_autoptr(UrSignals) expected_heard = ur_test_filter_plainly(room, expected_feeds);
    g_assert_cmpuint(feeds->length, ==, expected_feeds->length);
    g_assert_cmpuint(heard->length, ==, expected_heard->length);
    g_assert_cmpfloat(ur_test_worst_error_db(feeds, expected_feeds), <, -120);
    g_assert_cmpfloat(ur_test_worst_error_db(heard, expected_heard), <, -110);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--heard",
                                   "heard.wav", NULL),
                       0, "synthetic");
}

/* The input ends within a block, and the tail reaches into the next. */
static void test_tail_in_a_block_of_its_own(void)
{
    g_autoptr(UrSignals) input = prepare(2 * ur_convolver_block_for(1500) - 100, 8000, 0.05);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", NULL), 0,
                       "");
    g_autoptr(UrSignals) filters = ur_test_load_audio("h.wav");
    g_autoptr(UrSignals) feeds = ur_test_load_audio("feeds.wav");
    g_assert_cmpuint(feeds->length, ==, input->length + filters->length - 1);
}

static double peak_of(const UrSignals *signals)
{
    double peak = 0;
    for (size_t c = 0; c < signals->channels; c++)
        for (size_t n = 0; n < signals->length; n++)
            peak = MAX(peak, fabsf(ur_signals_channel(signals, c)[n]));
    return peak;
}

/* Only the end is loud, so part of the file has been written when clipping shows. */
static void test_common_gain(void)
{
    g_autoptr(UrSignals) input = prepare(10000, 8000, 0.05);
    ur_signals_channel(input, 1)[9500] = 50;
    ur_test_save_audio("in.wav", input);
    g_autoptr(JsonObject) report = ur_test_run_json(
        ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--json", NULL));
    const double gain = ur_amplitude_from_db(json_object_get_double_member(report, "gain_db"));
    g_autoptr(UrSignals) feeds = ur_test_load_audio("feeds.wav");
    g_assert_cmpfloat_with_epsilon(peak_of(feeds), 0.993, 0.007);
    g_autoptr(UrSignals) filters = ur_test_load_audio("h.wav");
    for (size_t n = 0; n < filters->channels * filters->stride; n++)
        filters->samples[n] *= (float)gain;
    g_autoptr(UrSignals) expected = ur_test_filter_plainly(filters, input);
    g_assert_cmpfloat(ur_test_worst_error_db(feeds, expected), <, -120);

    ur_test_expect_run(
        ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--gain", "0", NULL), 0,
        "will clip");
    g_autoptr(UrSignals) loud = ur_test_load_audio("feeds.wav");
    g_assert_cmpfloat_with_epsilon(peak_of(loud) * gain, peak_of(feeds), 1e-5);
}

static double rendered_tone_db(int rate)
{
    g_autoptr(UrSignals) input = prepare((size_t)rate, rate, 0);
    for (size_t n = 0; n < input->length; n++)
        input->samples[n] = (float)(0.01 * sin(2 * G_PI * 500 * (double)n / rate));
    ur_test_save_audio("in.wav", input);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", NULL), 0,
                       "");
    g_autoptr(UrSignals) feeds = ur_test_load_audio("feeds.wav");
    g_assert_cmpint(feeds->rate, ==, rate);
    return ur_db_from_power(ur_energy(feeds->samples + rate / 2, (size_t)rate / 4) / rate);
}

static void test_other_rate(void)
{
    const double at_scene_rate = rendered_tone_db(8000), at_other_rate = rendered_tone_db(48000);
    g_assert_cmpfloat_with_epsilon(at_other_rate, at_scene_rate, 0.02);
}

static void test_refusals(void)
{
    g_autoptr(UrSignals) input = prepare(10000, 8000, 0.05);
    g_autoptr(UrSignals) three = ur_test_white_noise(3, 100, 8000, 1);
    ur_test_save_audio("three.wav", three);
    input->samples[9000] = NAN;
    ur_test_save_audio("nan.wav", input);
    ur_test_write("out.wav", "old");
    const char *const cases[][3] = {
        {"three.wav", "heard.wav", "has 3 channels"}, {"nan.wav", "heard.wav", "not finite"},
        {"none.wav", "heard.wav", "none.wav"},        {"in.wav", "./in.wav", "in.wav"},
        {"in.wav", "scene.unroom", "scene.unroom"},   {"in.wav", "./out.wav", "two different"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        ur_test_expect_run(ur_test_cli("render", "scene.unroom", cases[i][0], "-o", "out.wav",
                                       "--heard", cases[i][1], NULL),
                           1, cases[i][2]);
        g_autofree char *kept = NULL;
        g_assert_true(g_file_get_contents(ur_test_path("out.wav"), &kept, NULL, NULL));
        g_assert_cmpstr(kept, ==, "old");
    }
}

static void cancel_midway(double fraction, const char *stage, void *cancellable)
{
    if (g_str_equal(stage, "Rendering") && fraction > 0.3)
        g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(UrSignals) input = prepare(20000, 8000, 0.05);
    g_autoptr(UrScene) scene = ur_test_matrix_scene(3, 2, 1500);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const UrRenderRequest request = {ur_test_path("in.wav"), ur_test_path("cancelled.wav"), NULL,
                                     NAN};
    g_auto(UrRenderReport) report = {0};
    g_autoptr(GError) error = NULL;
    ur_render(scene, &request, &(UrProgress){cancellable, cancel_midway, cancellable}, &report,
              &error);
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_false(g_file_test(request.feeds, G_FILE_TEST_EXISTS));
}

/* BS.1770's own check: a full-scale sine at 997 Hz reads -3.01, whatever silence follows it. */
static void test_loudness(void)
{
    const int rate = 48000;
    g_autoptr(UrSignals) tone = ur_signals_new(1, 20 * rate, rate);
    for (size_t n = 0; n < tone->length / 2; n++)
        tone->samples[n] = (float)sin(2 * G_PI * 997 * (double)n / rate);
    g_assert_cmpfloat_with_epsilon(ur_loudness(tone->samples, tone->length / 2, rate, NULL), -3.01,
                                   0.02);
    g_assert_cmpfloat_with_epsilon(ur_loudness(tone->samples, tone->length, rate, NULL), -3.01,
                                   0.1);
}

/* 300 Hz is on the flat part of the K-weighting, so a sine reads its mean square less 0.7 dB. */
static void test_loudness_at_the_limits(void)
{
    const int rates[] = {1000, 2000, 3000, 8000, 11025, 768000};
    const double seconds[] = {0.1, 0.4, 1}, amplitudes[] = {1e-6, 100};
    for (size_t r = 0; r < G_N_ELEMENTS(rates); r++) {
        for (size_t i = 0; i < G_N_ELEMENTS(seconds) * G_N_ELEMENTS(amplitudes); i++) {
            const int rate = rates[r];
            const double amplitude = amplitudes[i % 2];
            const size_t length = (size_t)(seconds[i / 2] * rate);
            g_autofree float *tone = g_new0(float, length);
            g_assert_cmpfloat(ur_loudness(tone, length, rate, NULL), ==, -INFINITY);
            for (size_t n = 0; n < length; n++)
                tone[n] = (float)(amplitude * sin(2 * G_PI * 300 * (double)n / rate));
            g_assert_cmpfloat_with_epsilon(ur_loudness(tone, length, rate, NULL),
                                           ur_db_from_amplitude(amplitude) - 3.01 - 0.7, 0.3);
        }
    }
}

static void test_audition(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(3, 2, 2048);
    scene->scoring.against = UR_AGAINST_MODEL;
    g_autoptr(UrSignals) click = ur_signals_new(2, 2000, 8000);
    ur_signals_channel(click, 1)[1000] = 1;
    ur_test_save_audio("click.wav", click);
    const UrAuditionRequest request = {.path = ur_test_path("click.wav"), .microphone = 1};
    g_autoptr(UrAudition) audition = ur_audition_new(scene, &request, NULL, NULL);
    const UrSignals *dry = audition->versions[UR_VERSION_DRY];
    const size_t at = ur_peak_index(dry->samples, dry->length);
    double direct[UR_VERSION_COUNT];
    for (int v = 0; v < UR_VERSION_COUNT; v++) {
        const UrSignals *version = audition->versions[v];
        g_assert_cmpuint(version->length, ==, dry->length);
        g_assert_cmpfloat(peak_of(version), <, 1);
        g_assert_cmpfloat_with_epsilon(ur_loudness(version->samples, version->length, 8000, NULL),
                                       ur_loudness(dry->samples, dry->length, 8000, NULL), 0.01);
        g_assert_cmpuint(ur_peak_index(version->samples, at + 8), ==, at);
        direct[v] =
            ur_energy(version->samples + at - 8, 17) / ur_energy(version->samples, version->length);
    }
    g_assert_cmpfloat(direct[UR_VERSION_DRY], >, 0.999);
    g_assert_cmpfloat(direct[UR_VERSION_ROOM], <, 0.3);
    g_assert_cmpfloat(direct[UR_VERSION_FILTERED], >, 0.8);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/render/convolver", test_convolver);
    g_test_add_func("/render/feeds-and-heard", test_feeds_and_heard);
    g_test_add_func("/render/common-gain", test_common_gain);
    g_test_add_func("/render/other-rate", test_other_rate);
    g_test_add_func("/render/refusals", test_refusals);
    g_test_add_func("/render/cancel", test_cancel);
    g_test_add_func("/listen/loudness", test_loudness);
    g_test_add_func("/listen/loudness-at-the-limits", test_loudness_at_the_limits);
    g_test_add_func("/listen/audition", test_audition);
    g_test_add_func("/render/tail", test_tail_in_a_block_of_its_own);
    return g_test_run();
}
