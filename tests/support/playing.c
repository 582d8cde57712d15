#include "support/playing.h"

#include <math.h>
#include <string.h>
#include <sys/wait.h>

#include "io/audio-file.h"
#include "io/scene-file.h"

UrSignals *ur_test_white_noise(size_t channels, size_t length, int rate, double amplitude)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)(channels + length));
    UrSignals *noise = ur_signals_new(channels, length, rate);
    for (size_t c = 0; c < channels; c++)
        for (size_t n = 0; n < length; n++)
            ur_signals_channel(noise, c)[n] =
                (float)(amplitude * g_rand_double_range(random, -1, 1));
    return noise;
}

UrSignals *ur_test_filter_plainly(const UrSignals *filters, const UrSignals *input)
{
    const size_t inputs = input->channels, length = input->length + filters->length - 1;
    UrSignals *output = ur_signals_new(filters->channels / inputs, length, input->rate);
    for (size_t o = 0; o < output->channels; o++) {
        g_autofree double *sum = g_new0(double, length);
        for (size_t i = 0; i < inputs; i++) {
            const float *taps = ur_signals_channel(filters, o * inputs + i);
            const float *samples = ur_signals_channel(input, i);
            for (size_t k = 0; k < filters->length; k++)
                for (size_t n = 0; taps[k] != 0 && n < input->length; n++)
                    sum[n + k] += (double)taps[k] * samples[n];
        }
        for (size_t n = 0; n < length; n++)
            ur_signals_channel(output, o)[n] = (float)sum[n];
    }
    return output;
}

double ur_test_worst_error_db(const UrSignals *got, const UrSignals *expected)
{
    g_assert_cmpuint(got->channels, ==, expected->channels);
    g_assert_cmpuint(got->length, <=, expected->length);
    double worst = -INFINITY;
    for (size_t c = 0; c < got->channels; c++) {
        const double error = ur_test_error_db(ur_signals_channel(got, c),
                                              ur_signals_channel(expected, c), got->length);
        g_assert_false(isnan(error));
        worst = MAX(worst, error);
    }
    g_test_message("worst error: %.1f dB", worst);
    return worst;
}

UrScene *ur_test_matrix_scene(size_t speakers, size_t microphones, int length)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text,
                    "[room]\nsize = 3 3.4 2.5\nabsorption = 0.3\n[simulation]\nrate = 8000\n"
                    "length = %d\n[inversion]\nmode = matrix\nbeta = 0.02\ndelay = 0.0625\n",
                    length);
    for (size_t n = 1; n <= speakers; n++)
        g_string_append_printf(text, "[speaker %zu]\nposition = 0.%zu 1.%zu -0.%zu\n", n, 3 * n,
                               n % 7, 5 + n / 7);
    for (size_t n = 1; n <= microphones; n++)
        g_string_append_printf(text, "[microphone %zu]\nposition = -0.%zu -0.4 0.%zu\n", n, 7 * n,
                               n);
    g_autoptr(GError) error = NULL;
    UrScene *scene = ur_scene_load(ur_test_write("scene.unroom", text->str), NULL, &error);
    g_assert_no_error(error);
    return scene;
}

UrScene *ur_test_surround_scene(const char *names, int length)
{
    g_auto(GStrv) each = g_strsplit(names, ",", -1);
    UrScene *scene = ur_test_matrix_scene(g_strv_length(each), 1, length);
    scene->design.method = UR_METHOD_CAUSAL;
    scene->design.inputs = UR_CAUSAL_FOR_SPEAKERS;
    scene->design.delay = 0.025;
    for (size_t n = 0; each[n]; n++)
        scene->points.speakers[n].name = g_strdup(each[n]);
    g_assert_true(ur_scene_save(scene, ur_test_path("scene.unroom"), NULL));
    return scene;
}

UrSignals *ur_test_pick_channels(const UrSignals *signals, const size_t *channels, size_t count)
{
    UrSignals *picked = ur_signals_new(count, signals->length, signals->rate);
    for (size_t c = 0; c < count; c++)
        memcpy(ur_signals_channel(picked, c), ur_signals_channel(signals, channels[c]),
               signals->length * sizeof(float));
    return picked;
}

UrSignals *ur_test_load_audio(const char *name)
{
    g_autoptr(GError) error = NULL;
    UrSignals *signals = ur_audio_read(ur_test_path(name), NULL, &error);
    g_assert_no_error(error);
    return signals;
}

void ur_test_save_audio(const char *name, const UrSignals *signals)
{
    g_autoptr(GError) error = NULL;
    ur_audio_write(ur_test_path(name), signals, &error);
    g_assert_no_error(error);
}

JsonObject *ur_test_run_json(UrTestRun run)
{
    if (run.status != 0)
        g_assert_cmpstr(run.err, ==, "");
    g_autoptr(GError) error = NULL;
    g_autoptr(JsonNode) root = json_from_string(run.out, &error);
    g_assert_no_error(error);
    ur_test_run_clear(&run);
    return json_node_dup_object(root);
}

void ur_test_expect_run(UrTestRun run, int status, const char *message)
{
    if (run.status != status)
        g_test_message("%s", run.err);
    g_assert_cmpint(run.status, ==, status);
    ur_assert_contains(run.err, message);
    ur_test_run_clear(&run);
}

bool ur_test_needs_program(const char *name)
{
    g_autofree char *path = g_find_program_in_path(name);
    if (!path)
        g_test_skip_printf("%s is not installed", name);
    return path != NULL;
}

UrTestRun ur_test_shell(const char *command)
{
    const char *words[] = {"/bin/sh", "-c", command, NULL};
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HOME", ur_test_path(""), TRUE);
    UrTestRun run = {0};
    int status = 0;
    g_assert_true(g_spawn_sync(ur_test_path(""), (char **)words, environment, G_SPAWN_DEFAULT, NULL,
                               NULL, &run.out, &run.err, &status, NULL));
    run.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return run;
}

void ur_test_save_raw(const char *name, const UrSignals *signals)
{
    const size_t count = signals->channels * signals->length;
    g_autofree float *frames = g_new(float, count);
    for (size_t i = 0; i < count; i++)
        frames[i] = ur_signals_channel(signals, i % signals->channels)[i / signals->channels];
    g_assert_true(g_file_set_contents(ur_test_path(name), (char *)frames,
                                      (gssize)(count * sizeof *frames), NULL));
}

UrSignals *ur_test_load_raw(const char *name, size_t channels, int rate)
{
    g_autofree float *frames = NULL;
    size_t bytes = 0;
    g_assert_true(g_file_get_contents(ur_test_path(name), (char **)&frames, &bytes, NULL));
    UrSignals *signals = ur_signals_new(channels, bytes / sizeof *frames / channels, rate);
    for (size_t i = 0; i < channels * signals->length; i++)
        ur_signals_channel(signals, i % channels)[i / channels] = frames[i];
    return signals;
}
