/* simulate, invert, evaluate and optimise, run as a user runs them. */
#include <json-glib/json-glib.h>
#include <math.h>

#include "core/fft.h"
#include "io/audio-file.h"
#include "support/support.h"

/* Sound covers a metre in 20 samples, and the distances are 1, 2, 3 and 2.5, 1.5, 0.5 m. */
static const char line_scene[] =
    "[room]\nsize = 9 8 7\nabsorption = 1\n[air]\nspeed = 400\n"
    "[speaker 1]\nposition = 1 0 0\n[speaker 2]\nposition = 2 0 0\n"
    "[speaker 3]\nposition = 3 0 0\n"
    "[microphone 1]\nposition = 0 0 0\n"
    "[microphone 2]\nposition = 3.5 0 0\n"
    "[simulation]\nrate = 8000\nlength = 2000\nhighpass = 0\n"
    "[inversion]\nmode = scalar\ndelay = 0.1\nbeta = 1e-6\ntau = off\n";
static const double distances[2][3] = {{1, 2, 3}, {2.5, 1.5, 0.5}};

static UrSignals *make_audio(const char *command, const char *change)
{
    ur_test_write("a.unroom", line_scene);
    g_auto(UrTestRun) run =
        ur_test_cli(command, "a.unroom", "--set", change, "-o", "out.wav", NULL);
    g_assert_cmpstr(run.err, ==, "");
    g_assert_cmpint(run.status, ==, 0);
    return ur_audio_read(ur_test_path("out.wav"), NULL, NULL);
}

static void test_channel_orders(void)
{
    g_autoptr(UrSignals) g = make_audio("simulate", "simulation.length=500");
    g_autoptr(UrSignals) h = make_audio("invert", "inversion.length=1000");
    g_assert_cmpuint(g->length, ==, 500);
    g_assert_cmpuint(h->length, ==, 1000);
    for (size_t microphone = 0; microphone < 2; microphone++) {
        for (size_t speaker = 0; speaker < 3; speaker++) {
            const double distance = distances[microphone][speaker];
            const size_t arrival = (size_t)(20 * distance);
            g_assert_cmpfloat_with_epsilon(ur_signals_channel(g, microphone * 3 + speaker)[arrival],
                                           1 / distance, 1e-3);
            g_assert_cmpfloat_with_epsilon(
                ur_signals_channel(h, speaker * 2 + microphone)[800 - arrival], distance, 1e-2);
        }
    }
}

static JsonNode *run_json(const char *command, const char *change)
{
    g_auto(UrTestRun) run = ur_test_cli(command, "a.unroom", "--json", "--set",
                                        "room.absorption=0.3", "--set", change, NULL);
    g_assert_cmpint(run.status, ==, 0);
    JsonNode *root = json_from_string(run.out, NULL);
    g_assert_nonnull(root);
    return root;
}

static JsonObject *first_row(JsonNode *root)
{
    return json_array_get_object_element(
        json_object_get_array_member(json_node_get_object(root), "results"), 0);
}

static void test_synthetic_scores_say_so(void)
{
    ur_test_write("a.unroom", line_scene);
    g_auto(UrTestRun) table = ur_test_cli("evaluate", "a.unroom", NULL);
    ur_assert_contains(table.out, "synthetic");
    for (int german = 0; german < 2 && ur_test_use_german(german); german++) {
        g_autoptr(JsonNode) root = run_json("evaluate", "inversion.mode=matrix");
        JsonObject *top = json_node_get_object(root);
        g_assert_cmpstr(json_object_get_string_member(top, "against"), ==, "synthetic");
        g_assert_cmpfloat(json_object_get_double_member(top, "delay_s"), ==, 0.1);
        g_assert_true(json_object_get_null_member(first_row(root), "speaker"));
        g_assert_cmpint(json_object_get_int_member(first_row(root), "microphone"), ==, 1);
    }
    ur_test_use_german(false);
}

static double direct_to_rest(const float *samples, size_t length, size_t centre)
{
    const double direct = ur_energy(samples + centre - 20, 41);
    return direct / (ur_energy(samples, length) - direct);
}

static void test_scores_are_those_of_the_files(void)
{
    g_autoptr(UrSignals) h = make_audio("invert", "room.absorption=0.3");
    g_autoptr(UrSignals) g = make_audio("simulate", "room.absorption=0.2");
    g_autofree char *text =
        g_strconcat(line_scene,
                    "[evaluation]\nalign = none\n[measurement only]\n"
                    "speaker = 2\nmicrophone = 2\nfile = out.wav\nchannel = 5\n",
                    NULL);
    ur_test_write("a.unroom", text);
    g_autoptr(JsonNode) root = run_json("evaluate", "inversion.mode=scalar");
    g_assert_cmpstr(json_object_get_string_member(json_node_get_object(root), "against"), ==,
                    "measured");
    float output[3999];
    ur_convolve(ur_signals_channel(g, 4), 2000, ur_signals_channel(h, 3), 2000, output);
    g_assert_cmpint(json_object_get_int_member(first_row(root), "speaker"), ==, 2);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(first_row(root), "matched_dr_db"),
                                   10 * log10(direct_to_rest(output, 3999, 800) /
                                              direct_to_rest(ur_signals_channel(g, 4), 2000, 30)),
                                   0.01);

    g_auto(UrTestRun) clobber = ur_test_cli("invert", "a.unroom", "-o", "./out.wav", NULL);
    g_assert_cmpint(clobber.status, ==, 1);
    ur_assert_contains(clobber.err, "input");
}

static double mean_matched_dr(JsonNode *root)
{
    return json_object_get_double_member(
        json_object_get_object_member(json_node_get_object(root), "mean"), "matched_dr_db");
}

static void test_optimise(void)
{
    ur_test_write("a.unroom", line_scene);
    g_autoptr(JsonNode) before = run_json("evaluate", "stand-in.absorption=0.3");
    g_autoptr(JsonNode) after = run_json("optimise", "stand-in.absorption=0.3");
    g_assert_cmpfloat(mean_matched_dr(after), >, mean_matched_dr(before) + 0.1);
}

static void test_exit_statuses(void)
{
    ur_test_write("a.unroom", line_scene);
    static const struct {
        int status;
        const char *message, *words[6];
    } cases[] = {
        {2, "simulate", {"simulat"}},
        {2, "-o", {"simulate", "a.unroom"}},
        {2, "missing", {"evaluate"}},
        {2, "too many", {"evaluate", "a.unroom", "b"}},
        {2, "--fast", {"evaluate", "a.unroom", "--fast"}},
        {2, "section.key=value", {"evaluate", "a.unroom", "--set", "beta=0.1"}},
        {1, "“beta”", {"evaluate", "a.unroom", "--set", "inversion.betta=1"}},
        {1, "none.unroom", {"evaluate", "none.unroom"}},
        {1, "no/g.wav", {"simulate", "a.unroom", "-o", "no/g.wav"}},
        {1, "input", {"simulate", "a.unroom", "-o", "a.unroom"}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *const *w = cases[i].words;
        g_auto(UrTestRun) run = ur_test_cli(w[0], w[1], w[2], w[3], w[4], NULL);
        g_assert_cmpint(run.status, ==, cases[i].status);
        g_assert_cmpstr(run.out, ==, "");
        ur_assert_contains(run.err, cases[i].message);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/cli/channel-orders", test_channel_orders);
    g_test_add_func("/cli/synthetic", test_synthetic_scores_say_so);
    g_test_add_func("/cli/measured", test_scores_are_those_of_the_files);
    g_test_add_func("/cli/optimise", test_optimise);
    g_test_add_func("/cli/exit-statuses", test_exit_statuses);
    return g_test_run();
}
