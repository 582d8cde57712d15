/* Equalizer APO runs only on Windows, so this follows the commands as its reference describes them.
 */
#include <string.h>

#include "core/decibel.h"
#include "core/fft.h"
#include "io/scene-file.h"
#include "support/playing.h"

#define AWKWARD "it's Größe #1; {日本} $x"

enum { RATE = 8000, LENGTH = 1500, MOST = 64 };

typedef struct {
    size_t real_count;
    GPtrArray *names; /* the device's channels, then the virtual ones */
    UrSignals *audio;
    bool selected[MOST];
    int rate, open_ifs, false_ifs;
} Device;

static size_t find_channel(Device *device, const char *word, bool may_add)
{
    guint index = 0;
    if (g_ascii_isdigit(*word)) {
        index = (guint)g_ascii_strtoull(word, NULL, 10) - 1;
        g_assert_cmpuint(index, <, device->real_count);
    } else if (!g_ptr_array_find_with_equal_func(device->names, word, g_str_equal, &index)) {
        g_assert_true(may_add && device->names->len < MOST);
        index = device->names->len;
        g_ptr_array_add(device->names, g_strdup(word));
    }
    return index;
}

/* Every assignment of a line reads the audio from before that line. */
static void run_copy(Device *device, char **assignments)
{
    g_autofree float *before = g_memdup2(device->audio->samples, sizeof(float) * MOST * LENGTH);
    for (char **assignment = assignments; *assignment; assignment++) {
        g_auto(GStrv) words = g_strsplit_set(*assignment, "=+", -1);
        float *sum = device->audio->samples + LENGTH * find_channel(device, words[0], true);
        memset(sum, 0, LENGTH * sizeof *sum);
        for (char **word = words + 1; *word && !g_str_equal(*word, "0.0"); word++) {
            const float *source = before + LENGTH * find_channel(device, *word, false);
            for (size_t n = 0; n < LENGTH; n++)
                sum[n] += source[n];
        }
    }
}

static void run_channel(Device *device, const char *value)
{
    g_autofree char *upper = g_ascii_strup(value, -1);
    g_auto(GStrv) words = g_strsplit(upper, " ", -1);
    const bool all = g_str_equal(upper, "ALL");
    for (size_t c = 0; c < MOST; c++)
        device->selected[c] = all && c < device->names->len;
    for (char **word = words; !all && *word; word++)
        device->selected[find_channel(device, *word, false)] = true;
}

/* The selected channels take the filters in turn, in the device's order. */
static void filter_selected(Device *device, const UrSignals *filters)
{
    g_autofree float *filtered = g_new(float, LENGTH + filters->length);
    for (size_t c = 0, turn = 0; c < MOST; c++) {
        if (!device->selected[c])
            continue;
        float *samples = device->audio->samples + LENGTH * c;
        ur_convolve(samples, LENGTH, ur_signals_channel(filters, turn++ % filters->channels),
                    filters->length, filtered);
        memcpy(samples, filtered, LENGTH * sizeof *samples);
    }
}

static bool holds(const Device *device, char **words)
{
    const bool of_rate = g_str_equal(words[0], "sampleRate");
    const guint64 number = g_ascii_strtoull(words[2], NULL, 10);
    g_assert_cmpstr(words[1], ==, of_rate ? "==" : ">=");
    g_assert_true(of_rate || g_str_equal(words[0], "outputChannelCount"));
    return of_rate ? (guint64)device->rate == number : device->real_count >= number;
}

static void run_command(Device *device, const char *command, const char *value)
{
    g_auto(GStrv) words = g_strsplit(value, " ", -1);
    if (g_str_equal(command, "If")) {
        device->open_ifs++;
        device->false_ifs += device->false_ifs > 0 || !holds(device, words);
    } else if (g_str_equal(command, "EndIf")) {
        device->open_ifs--;
        device->false_ifs -= device->false_ifs > 0;
    } else if (device->false_ifs > 0) {
        return;
    } else if (g_str_equal(command, "Copy")) {
        run_copy(device, words);
    } else if (g_str_equal(command, "Channel")) {
        run_channel(device, value);
    } else if (g_str_equal(command, "Preamp")) {
        g_autoptr(UrSignals) gain = ur_signals_new(1, 1, RATE);
        gain->samples[0] = (float)ur_amplitude_from_db(g_ascii_strtod(words[0], NULL));
        g_assert_cmpstr(words[1], ==, "dB");
        filter_selected(device, gain);
    } else {
        g_assert_cmpstr(command, ==, "Convolution");
        g_autoptr(UrSignals) filters = ur_test_load_audio(value);
        g_assert_cmpint(filters->rate, ==, device->rate);
        filter_selected(device, filters);
    }
}

/* What a device with these channels puts out. */
static UrSignals *play(const char *channels, int rate, const UrSignals *input)
{
    g_auto(GStrv) names = g_strsplit(channels, " ", -1);
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(UrSignals) audio = ur_signals_new(1, (size_t)MOST * LENGTH, rate);
    Device device = {g_strv_length(names), all, audio, .rate = rate};
    for (size_t c = 0; names[c]; c++)
        g_ptr_array_add(all, g_strdup(names[c]));
    for (size_t c = 0; c < input->channels; c++)
        memcpy(audio->samples + LENGTH * c, ur_signals_channel(input, c), LENGTH * sizeof(float));
    run_channel(&device, "all");

    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(ur_test_path(AWKWARD ".txt"), &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) parts = g_strsplit(*line, ":", 2);
        if (**line && **line != '#')
            run_command(&device, parts[0], g_strchug(parts[1]));
    }
    g_assert_cmpint(device.open_ifs, ==, 0);
    UrSignals *output = ur_signals_new(device.real_count, LENGTH, rate);
    for (size_t c = 0; c < output->channels; c++)
        memcpy(ur_signals_channel(output, c), audio->samples + LENGTH * c, LENGTH * sizeof(float));
    return output;
}

static UrSignals *export_and_render(const UrSignals *input)
{
    ur_test_save_audio("in.wav", input);
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "equalizer-apo", "-o", AWKWARD ".txt",
                                   "--gain", "-7.5", NULL),
                       0, "8000 Hz, with");
    ur_test_expect_run(
        ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--gain", "-7.5", NULL),
        0, "");
    return ur_test_load_audio("feeds.wav");
}

static void test_numbered_channels(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 3, 1024);
    g_autoptr(UrSignals) input = ur_test_white_noise(3, LENGTH, RATE, 0.5);
    g_autoptr(UrSignals) feeds = export_and_render(input);
    g_autoptr(UrSignals) played = play("L R RL RR", RATE, input);
    g_autoptr(UrSignals) front = ur_test_pick_channels(played, (size_t[]){0, 1}, 2);
    g_assert_cmpfloat(ur_test_worst_error_db(front, feeds), <, -110);
    g_assert_cmpfloat(ur_energy(ur_signals_channel(played, 2), LENGTH), ==, 0);
}

static void test_stereo_with_a_subwoofer(void)
{
    g_autoptr(UrScene) scene = ur_test_surround_scene("sub,right,left", 1024);
    scene->points.speakers[0].role = UR_ROLE_SUPPORT;
    g_assert_true(ur_scene_save(scene, ur_test_path("scene.unroom"), NULL));
    g_autoptr(UrSignals) input = ur_test_white_noise(2, LENGTH, RATE, 0.5);
    g_autoptr(UrSignals) feeds = export_and_render(input);
    g_autoptr(UrSignals) music = ur_test_pick_channels(input, (size_t[]){1, 0}, 2);
    g_autoptr(UrSignals) played = play("L R C LFE SL SR", RATE, music);
    g_autoptr(UrSignals) by_speaker = ur_test_pick_channels(played, (size_t[]){3, 1, 0}, 3);
    g_assert_cmpfloat(ur_test_worst_error_db(by_speaker, feeds), <, -110);

    /* A device that cannot play the filters plays the music as it is. */
    g_autoptr(UrSignals) too_few = play("L R", RATE, music);
    g_assert_cmpfloat(ur_test_worst_error_db(too_few, music), <, -200);
    g_autoptr(UrSignals) too_quick = play("L R C LFE SL SR", 48000, music);
    g_assert_cmpmem(too_quick->samples, LENGTH * sizeof(float), music->samples,
                    LENGTH * sizeof(float));
}

static void test_exporting_again(void)
{
    g_autoptr(UrScene) scene = ur_test_matrix_scene(2, 2, 1024);
    const char *const settings[] = {"inversion.beta=0.1", "inversion.beta=1"};
    for (size_t n = 0; n < G_N_ELEMENTS(settings); n++)
        ur_test_expect_run(ur_test_cli("export", "scene.unroom", "equalizer-apo", "-o",
                                       "my room.txt", "--set", settings[n], NULL),
                           0, "my room-filters.wav.");
    ur_test_expect_run(
        ur_test_cli("export", "scene.unroom", "equalizer-apo", "-o", "a`b`.txt", NULL), 1,
        "without any of");
    g_assert_false(g_file_test(ur_test_path("a`b`-filters.wav"), G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/equalizer-apo/numbered-channels", test_numbered_channels);
    g_test_add_func("/equalizer-apo/stereo-with-a-subwoofer", test_stereo_with_a_subwoofer);
    g_test_add_func("/equalizer-apo/exporting-again", test_exporting_again);
    return g_test_run();
}
