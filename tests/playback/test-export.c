/* WAV export, and the BruteFIR and CamillaDSP configurations. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "core/decibel.h"
#include "core/fft.h"
#include "playback/chain.h"
#include "playback/export.h"
#include "support/playing.h"

#define AWKWARD "it's \"Größe\" #1; a\\b {日本} $x"

enum { INPUT_LENGTH = 3 * 4096 };

/* Longer than a partition, and not a whole number of them. */
static UrScene *scene_new(void)
{
    g_mkdir(ur_test_path(AWKWARD), 0700);
    return ur_test_matrix_scene(3, 2, 5000);
}

static double gain_db_at(const UrSignals *signals, size_t channel, double hz)
{
    double complex sum = 0;
    for (size_t n = 0; n < signals->length; n++)
        sum += ur_signals_channel(signals, channel)[n] *
               cexp(-2 * I * G_PI * hz * (double)n / signals->rate);
    return ur_db_from_amplitude(cabs(sum));
}

static void test_unit_filter_keeps_its_gain(void)
{
    UrChain chain = {.filters = ur_signals_new(1, 1024, 48000)};
    chain.filters->samples[0] = 1;
    g_assert_true(ur_chain_set_rate(&chain, 192000, NULL));
    g_autoptr(UrSignals) filter = chain.filters;
    for (int hz = 0; hz <= 20000; hz += 5000)
        g_assert_cmpfloat_with_epsilon(gain_db_at(filter, 0, hz), 0, 0.01);
    g_assert_cmpfloat_with_epsilon(ur_peak_index(filter->samples, filter->length),
                                   chain.latency * 192000, 0.5);

    /* A filter that is late enough already needs no room for the resampler's ringing. */
    UrChain late = {.filters = ur_signals_new(1, 1024, 48000), .latency = 0.01};
    g_assert_true(ur_chain_set_rate(&late, 96000, NULL));
    g_assert_cmpfloat(late.latency, ==, 0.01);
    ur_signals_unref(late.filters);
}

/* The taps 1, 1, -1 peak at √5, and their magnitudes sum to 3. */
static void test_headroom(void)
{
    g_autoptr(UrSignals) filters = ur_signals_new_matrix(2, 2, 64, 8000);
    ur_signals_channel(filters, 0)[3] = 1.5F;
    ur_signals_channel(filters, 2)[9] = -1;
    memcpy(ur_signals_channel(filters, 3), (float[]){1, 1, -1}, 3 * sizeof(float));
    const UrHeadroom headroom = ur_headroom(filters);
    g_assert_cmpfloat_with_epsilon(headroom.tones_db, ur_db_from_amplitude(1 + sqrt(5)), 0.01);
    g_assert_cmpfloat_with_epsilon(headroom.bound_db, ur_db_from_amplitude(4), 0.01);
}

static void test_wav(void)
{
    g_autoptr(UrScene) scene = scene_new();
    const char *const kinds[][2] = {{"invert", "filters"}, {"simulate", "responses"}};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        ur_test_expect_run(ur_test_cli(kinds[i][0], "scene.unroom", "-o", "plain.wav", NULL), 0,
                           "");
        ur_test_expect_run(ur_test_cli("export", "scene.unroom", kinds[i][1], "-o", "other.wav",
                                       "--rate", "44100", "--length", "24000", NULL),
                           0, "Shortening removed");
        g_autoptr(UrSignals) plain = ur_test_load_audio("plain.wav");
        g_autoptr(UrSignals) other = ur_test_load_audio("other.wav");
        g_assert_cmpint(other->rate, ==, 44100);
        g_assert_cmpuint(other->length, ==, 24000);
        for (size_t c = 0; c < 6; c++)
            g_assert_cmpfloat_with_epsilon(gain_db_at(other, c, 700), gain_db_at(plain, c, 700),
                                           0.2);
    }
    ur_test_expect_run(
        ur_test_cli("export", "scene.unroom", "filters", "-o", "x.wav", "--length", "400", NULL), 1,
        "takes 500 samples");
}

/* Exports with the default gain, and renders in.wav with the same. Returns the feeds. */
static UrSignals *export_and_render(const char *target, const char *path, const UrSignals *input)
{
    g_autoptr(JsonObject) report =
        ur_test_run_json(ur_test_cli("export", "scene.unroom", target, "-o", path, "--json", NULL));
    const double gain_db = json_object_get_double_member(report, "gain_db");
    g_assert_cmpfloat_with_epsilon(
        -gain_db, json_object_get_double_member(report, "headroom_db") + 0.05, 0.05);
    g_assert_cmpfloat(json_object_get_double_member(report, "latency_s"), ==, 0.0625);
    char gain[G_ASCII_DTOSTR_BUF_SIZE];
    ur_test_save_audio("in.wav", input);
    ur_test_expect_run(ur_test_cli("render", "scene.unroom", "in.wav", "-o", "feeds.wav", "--gain",
                                   g_ascii_dtostr(gain, sizeof gain, gain_db), NULL),
                       0, "");
    return ur_test_load_audio("feeds.wav");
}

static void test_brutefir(void)
{
    if (!ur_test_needs_program("brutefir"))
        return;
    g_autoptr(UrScene) scene = scene_new();
    g_autoptr(UrSignals) input = ur_test_white_noise(2, INPUT_LENGTH, 8000, 0.5);
    g_autoptr(UrSignals) feeds = export_and_render("brutefir", AWKWARD "/" AWKWARD ".conf", input);
    ur_test_save_raw("in.raw", input);
    /* Debian's wrapper script splits its arguments at spaces. */
    g_assert_cmpint(g_rename(ur_test_path(AWKWARD "/" AWKWARD ".conf"), ur_test_path("b.conf")), ==,
                    0);
    ur_test_expect_run(ur_test_shell("brutefir -nodefault b.conf < in.raw > out.raw"), 0, "");
    g_autoptr(UrSignals) played = ur_test_load_raw("out.raw", 3, 8000);
    g_assert_cmpuint(played->length, ==, INPUT_LENGTH);
    g_assert_cmpfloat(ur_test_worst_error_db(played, feeds), <, -90);
}

/* CamillaDSP refuses keys that it does not know, so each object must have just these. */
static JsonObject *with_keys(JsonNode *node, const char *keys)
{
    JsonObject *object = json_node_get_object(node);
    g_auto(GStrv) names = g_strsplit(keys, " ", -1);
    for (char **name = names; *name; name++)
        g_assert_true(json_object_has_member(object, *name));
    g_assert_cmpuint(json_object_get_size(object), ==, g_strv_length(names));
    return object;
}

#define MEMBER(object, name, keys) with_keys(json_object_get_member(object, name), keys)
#define ELEMENT(array, index, keys) with_keys(json_array_get_element(array, index), keys)

static UrSignals *run_mixer(JsonObject *mixer, const UrSignals *input)
{
    JsonObject *counts = MEMBER(mixer, "channels", "in out");
    g_assert_cmpint(json_object_get_int_member(counts, "in"), ==, input->channels);
    UrSignals *output =
        ur_signals_new(json_object_get_int_member(counts, "out"), input->length, input->rate);
    JsonArray *mapping = json_object_get_array_member(mixer, "mapping");
    for (guint m = 0; m < json_array_get_length(mapping); m++) {
        JsonObject *entry = ELEMENT(mapping, m, "dest sources");
        float *sum = ur_signals_channel(output, json_object_get_int_member(entry, "dest"));
        g_assert_cmpfloat(ur_energy(sum, output->length), ==, 0); /* each only once */
        JsonArray *sources = json_object_get_array_member(entry, "sources");
        for (guint s = 0; s < json_array_get_length(sources); s++) {
            JsonObject *source = ELEMENT(sources, s, "channel gain");
            const float *from =
                ur_signals_channel(input, json_object_get_int_member(source, "channel"));
            const double gain = ur_amplitude_from_db(json_object_get_double_member(source, "gain"));
            for (size_t n = 0; n < input->length; n++)
                sum[n] += (float)(gain * from[n]);
        }
    }
    return output;
}

static void run_filter(JsonObject *config, JsonNode *node, int version, UrSignals *signals)
{
    JsonObject *step = with_keys(node, version == 2 ? "type channel names" : "type channels names");
    const size_t channel =
        version == 2
            ? json_object_get_int_member(step, "channel")
            : json_array_get_int_element(json_object_get_array_member(step, "channels"), 0);
    const char *name =
        json_array_get_string_element(json_object_get_array_member(step, "names"), 0);
    JsonObject *filter =
        MEMBER(json_object_get_object_member(config, "filters"), name, "type parameters");
    JsonObject *parameters = MEMBER(filter, "parameters", "type filename channel");
    g_assert_cmpstr(json_object_get_string_member(filter, "type"), ==, "Conv");
    g_assert_cmpstr(json_object_get_string_member(parameters, "type"), ==, "Wav");
    g_autoptr(UrSignals) file =
        ur_test_load_audio(json_object_get_string_member(parameters, "filename"));
    float *samples = ur_signals_channel(signals, channel);
    g_autofree float *filtered = g_new(float, signals->length + file->length);
    ur_convolve(samples, signals->length,
                ur_signals_channel(file, json_object_get_int_member(parameters, "channel")),
                file->length, filtered);
    memcpy(samples, filtered, signals->length * sizeof *samples);
}

static void check_devices(JsonObject *config, int version)
{
    JsonObject *devices = MEMBER(config, "devices", "samplerate chunksize capture playback");
    g_assert_cmpint(json_object_get_int_member(devices, "samplerate"), ==, 8000);
    for (int side = 0; side < 2; side++) {
        JsonObject *device = MEMBER(devices, side ? "playback" : "capture", "type channels format");
        g_assert_cmpstr(json_object_get_string_member(device, "type"), ==,
                        side ? "Stdout" : "Stdin");
        g_assert_cmpint(json_object_get_int_member(device, "channels"), ==, side ? 3 : 2);
        g_assert_cmpstr(json_object_get_string_member(device, "format"), ==,
                        version == 4 ? "F32_LE" : "FLOAT32LE");
    }
}

/* Debian has no CamillaDSP, so this follows the pipeline as its manual describes it. */
static void test_camilladsp(void)
{
    if (!ur_test_needs_program("yq"))
        return;
    g_autoptr(UrScene) scene = scene_new();
    g_autoptr(UrSignals) input = ur_test_white_noise(2, INPUT_LENGTH, 8000, 0.5);
    for (int version = 2; version <= 4; version++) {
        g_autofree char *target = g_strdup_printf("camilladsp%d", version);
        g_autoptr(UrSignals) feeds = export_and_render(target, AWKWARD ".yml", input);
        g_autoptr(JsonObject) config = ur_test_run_json(ur_test_shell("cat ./*.yml | yq ."));
        g_assert_cmpuint(json_object_get_size(config), ==, 4);
        check_devices(config, version);
        g_autoptr(UrSignals) signals = ur_signals_ref(input);
        JsonArray *pipeline = json_object_get_array_member(config, "pipeline");
        for (guint i = 0; i < json_array_get_length(pipeline); i++) {
            JsonNode *step = json_array_get_element(pipeline, i);
            if (g_str_equal(json_object_get_string_member(json_node_get_object(step), "type"),
                            "Filter")) {
                run_filter(config, step, version, signals);
                continue;
            }
            const char *name = json_object_get_string_member(with_keys(step, "type name"), "name");
            g_autoptr(UrSignals) before = signals;
            signals = run_mixer(
                MEMBER(json_object_get_object_member(config, "mixers"), name, "channels mapping"),
                before);
        }
        g_assert_cmpfloat(ur_test_worst_error_db(signals, feeds), <, -110);
    }
}

static void test_refusals(void)
{
    g_autoptr(UrScene) scene = scene_new();
    g_autofree char *long_name = g_strnfill(230, 'x');
    const char *const cases[][3] = {
        {"brutefir", "two\nlines", "control characters"},
        {"camilladsp3", "latin\xe9", "UTF-8"},
        {"camilladsp4", "at $samplerate$", "replaces $samplerate$"},
        {"pipewire", long_name, "at most 253 bytes"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        ur_test_expect_run(
            ur_test_cli("export", "scene.unroom", cases[i][0], "-o", cases[i][1], NULL), 1,
            cases[i][2]);
        g_assert_false(g_file_test(ur_test_path(cases[i][1]), G_FILE_TEST_EXISTS));
    }
    g_auto(UrTestRun) left = ur_test_shell("ls | grep -e -filters");
    g_assert_cmpstr(left.out, ==, "");
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "sox", "-o", "x", NULL), 2,
                       "brutefir, pipewire");
    ur_test_write("room-filters.wav", "a recording");
    ur_test_expect_run(ur_test_cli("export", "scene.unroom", "pipewire", "-o", "room.conf", "--set",
                                   "measurement a.speaker=1", "--set", "measurement a.microphone=1",
                                   "--set", "measurement a.file=room-filters.wav", NULL),
                       1, "room-filters.wav");
}

static char *exported_text(const UrScene *scene, UrTarget target)
{
    const UrFilterExport request = {target, ur_test_path("out.conf"), .gain_db = -1.5};
    g_auto(UrFilterExportReport) report = {0};
    g_assert_true(ur_filter_export(scene, &request, NULL, &report, NULL));
    char *text = NULL;
    g_assert_true(g_file_get_contents(request.path, &text, NULL, NULL));
    return text;
}

static void test_decimal_comma(void)
{
    g_autoptr(UrScene) scene = scene_new();
    for (UrTarget target = UR_TARGET_BRUTEFIR; target < UR_TARGET_COUNT; target++) {
        g_autofree char *plain = exported_text(scene, target);
        if (!ur_test_use_german(true))
            return;
        g_autofree char *german = exported_text(scene, target);
        ur_test_use_german(false);
        /* The comments may be translated. */
        g_assert_cmpstr(strstr(german, "\n\n"), ==, strstr(plain, "\n\n"));
        ur_assert_contains(german, "62.5 ms");
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/export/unit-filter-keeps-its-gain", test_unit_filter_keeps_its_gain);
    g_test_add_func("/export/headroom", test_headroom);
    g_test_add_func("/export/wav", test_wav);
    g_test_add_func("/export/brutefir", test_brutefir);
    g_test_add_func("/export/camilladsp", test_camilladsp);
    g_test_add_func("/export/refusals", test_refusals);
    g_test_add_func("/export/decimal-comma", test_decimal_comma);
    return g_test_run();
}
